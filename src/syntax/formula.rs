//! The formulas of the table of functions, as terms.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::functions::Function;

static PARSED: LazyLock<FxHashMap<&str, Expr>> = LazyLock::new(|| {
    let texts = Function::ALL.iter().flat_map(|function| function.formulas());
    texts.map(|text| (text, text.parse().expect("the table is well formed"))).collect()
});

/// One of the table's formulas.
pub fn formula(text: &'static str) -> &'static Expr {
    &PARSED[text]
}

impl Arena {
    /// Adds a formula of the table at these arguments. `call` adds each call in it, and `constant`
    /// gives `pi` and `I`.
    pub fn add_formula(
        &mut self,
        text: &'static str,
        arguments: &[NodeId],
        constant: impl Fn(&mut Self, &str) -> NodeId,
        call: impl Fn(&mut Self, &str, &[NodeId]) -> NodeId,
    ) -> NodeId {
        let (source, mut copies) = (formula(text).arena(), Vec::<NodeId>::new());
        for id in source.ids() {
            copies.push(match source.node(id) {
                Stored::Variable(name) => match source.name(name) {
                    "z" => arguments[0],
                    "w" => arguments[1],
                    name => constant(self, name),
                },
                Stored::Call(name, _) => {
                    let children = source.children(id).iter().map(|child| copies[child.index()]);
                    call(self, source.name(name), &Vec::from_iter(children))
                }
                _ => self.add_like(source, id, |child| copies[child.index()]),
            });
        }
        copies[source.len() - 1]
    }
}
