//! An expression as a straight-line program.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::expr::{Arena, Expr, NodeId, Stored};

/// An expression with a name for each subexpression that it repeats. It displays as one assignment
/// a line, and then the result.
///
/// ```
/// let e: ringfold::Expr = "sin(a*b + c)/(a*b + c) + a*b".parse()?;
/// assert_eq!(e.to_assignments().to_string(), "t1 = a*b\nt2 = t1 + c\nsin(t2)/t2 + t1");
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Assignments {
    /// Each name and its value, which uses only earlier names. None is a name of the expression.
    pub steps: Vec<(String, Expr)>,
    /// The expression, in terms of the names.
    pub result: Expr,
}

impl Expr {
    /// Names each subexpression that occurs more than once, other than a number or a variable with
    /// or without a sign. Evaluating that takes the [`Operations`](crate::Operations) of `self`.
    pub fn to_assignments(&self) -> Assignments {
        let ordered = super::pass::in_reading_order(self.arena(), self.root());
        let (arena, uses) = (ordered.arena(), ordered.arena().uses(ordered.root()));
        let name_in = |id| match arena.node(id) {
            Stored::Variable(name) | Stored::Call(name, _) => Some(arena.name(name)),
            _ => None,
        };
        let taken: FxHashSet<&str> = arena.ids().filter_map(name_in).collect();
        let fresh = (1u64..).map(|n| format!("t{n}")).filter(|name| !taken.contains(&**name));
        let repeated = arena.ids().filter(|&id| uses[id.index()] > 1 && !arena.is_signed_leaf(id));

        let (mut names, mut steps) = (FxHashMap::default(), Vec::new());
        for (id, name) in repeated.zip(fresh) {
            steps.push((name.clone(), in_terms_of(&names, arena, id)));
            names.insert(id, name);
        }
        Assignments { steps, result: in_terms_of(&names, arena, ordered.root()) }
    }
}

fn in_terms_of(names: &FxHashMap<NodeId, String>, source: &Arena, root: NodeId) -> Expr {
    Expr::build(|arena| {
        let mut copies = FxHashMap::default();
        for id in source.subterms(&[root], |id| names.contains_key(&id)) {
            for child in source.children(id) {
                copies.extend(names.get(child).map(|name| (*child, arena.add_named(name))));
            }
            copies.insert(id, arena.add_like(source, id, |child| copies[&child]));
        }
        copies[&root]
    })
}

impl fmt::Display for Assignments {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.steps.iter().try_for_each(|(name, value)| writeln!(f, "{name} = {value}"))?;
        self.result.fmt(f)
    }
}
