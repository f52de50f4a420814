//! An expression as the source of a function in another language.
//!
//! A subterm that is shared, or deeper than compilers like, gets a local variable. So the text
//! grows with the number of distinct subterms, and nests only a little.

mod lower;
mod python;
mod rust;

pub use python::Python;
pub use rust::Rust;
use rustc_hash::FxHashSet;

use super::print::Binding;
use crate::expr::{Arena, Expr, NodeId, Op, Stored};
use crate::{FxIndexMap, functions};

/// Python's parser gives up at 200 brackets, and both compilers recurse on a long sum.
const MAX_DEPTH: usize = 50;

/// What a function returns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    One,
    /// The arguments of the outermost call.
    List,
}

/// The text of a term.
#[derive(Clone)]
pub struct Code {
    text: String,
    binding: Binding,
    /// Whether it is a rational number by its form: it holds no variable and no atom.
    is_constant: bool,
}

/// The parts of a function, as texts.
pub struct Function {
    name: String,
    variables: Vec<String>,
    /// The functions that the language lacks, which are parameters too, with their arities.
    callees: Vec<(String, usize)>,
    locals: Vec<(String, String)>,
    value: String,
    /// How many members the value has, if it is a list.
    members: Option<usize>,
}

pub trait Language {
    /// The words that no name may be, between spaces.
    const RESERVED: &str;

    const PI: &str;

    /// The functions of one argument that the library has and the table lacks.
    const UNLISTED: &[&str];

    /// A number, a power or a quotient, unless it is written as in infix.
    fn special(
        &mut self,
        arena: &Arena,
        id: NodeId,
        children: &[Code],
    ) -> Option<(String, Binding)>;

    /// What to call for a function of the table.
    fn library(&self, function: functions::Function) -> Option<&'static str>;

    /// What to call for a function that is not in the table.
    fn unlisted(&self, name: &str, arity: usize) -> Option<&'static str> {
        let is_named = |callee: &&str| {
            callee.rsplit(['.', ':']).next().is_some_and(|own| own.eq_ignore_ascii_case(name))
        };
        Self::UNLISTED.iter().copied().find(is_named).filter(|_| arity == 1)
    }

    /// Takes note of something from the library that the text uses.
    fn note(&mut self, _used: &str) {}

    fn function(&self, function: &Function) -> String;
}

impl Code {
    /// Both languages write a list alike.
    fn list(members: &[Self]) -> Self {
        let text =
            format!("[{}]", Vec::from_iter(members.iter().map(|code| &*code.text)).join(", "));
        Self { text, binding: Binding::Atom, is_constant: false }
    }

    /// The text, in brackets if it binds more loosely than `loosest`.
    fn at_least(&self, loosest: Binding) -> String {
        if self.binding < loosest { format!("({})", self.text) } else { self.text.clone() }
    }
}

/// Hands out identifiers that both languages accept, each once.
struct Identifiers(FxHashSet<String>);

impl Identifiers {
    fn fresh(&mut self, name: &str) -> String {
        // Python folds many other letters into these, which could make two names one.
        let is_kept =
            |c: char| c.is_ascii_alphanumeric() || matches!(c, 'α'..='ω' | 'Α'..='Ρ' | 'Σ'..='Ω');
        let mut stem: String = name.chars().map(|c| if is_kept(c) { c } else { '_' }).collect();
        if !stem.starts_with(char::is_alphabetic) {
            stem.insert(0, 'v');
        }
        let (mut identifier, mut number) = (stem.clone(), self.0.len());
        while !self.0.insert(identifier.clone()) {
            number += 1;
            let is_first = identifier == stem;
            identifier = if is_first { format!("{stem}_") } else { format!("{stem}_{number}") };
        }
        identifier
    }
}

struct Writer<'a, L> {
    language: L,
    arena: &'a Arena,
    identifiers: Identifiers,
    variables: FxIndexMap<&'a str, String>,
    callees: FxIndexMap<(&'a str, usize), String>,
}

pub fn text<L: Language>(language: L, expr: &Expr, name: &str, value: Value) -> String {
    let expr = &lower::lowered(&language, expr);
    let reserved = || Identifiers(L::RESERVED.split(' ').map(String::from).collect());
    let (arena, mut identifiers) = (&**expr.arena(), reserved());
    let variables = expr.variables().into_iter().filter(|x| !lower::is_pi(x));
    let variables = variables.map(|x| (x, identifiers.fresh(x))).collect();
    let mut writer =
        Writer { language, arena, identifiers, variables, callees: FxIndexMap::default() };

    let mut uses = vec![0usize; arena.len()];
    arena.ids().flat_map(|id| arena.children(id)).for_each(|child| uses[child.index()] += 1);
    let (mut codes, mut depths, mut locals) = (Vec::<Code>::new(), Vec::new(), Vec::new());
    for id in arena.ids() {
        let children = arena.children(id);
        let take = |child: &NodeId| {
            let code = &mut codes[child.index()];
            let is_only_use = uses[child.index()] == 1;
            let text = if is_only_use { std::mem::take(&mut code.text) } else { code.text.clone() };
            Code { text, ..*code }
        };
        let operands = Vec::from_iter(children.iter().map(take));
        let is_list = value == Value::List && id == expr.root();
        let mut code = if is_list { Code::list(&operands) } else { writer.code(id, &operands) };
        let mut depth = children.iter().map(|child| depths[child.index()] + 1).max().unwrap_or(0);
        let is_shared = uses[id.index()] > 1 && depth > usize::from(code.is_constant);
        if is_shared || depth >= MAX_DEPTH && id != expr.root() {
            let local = writer.identifiers.fresh(&format!("t{}", locals.len() + 1));
            locals.push((local.clone(), std::mem::replace(&mut code.text, local)));
            (code.binding, depth) = (Binding::Atom, 0);
        }
        codes.push(code);
        depths.push(depth);
    }
    writer.callees.sort_keys();
    writer.language.function(&Function {
        name: reserved().fresh(name),
        variables: writer.variables.into_values().collect(),
        callees: writer.callees.into_iter().map(|((_, arity), name)| (name, arity)).collect(),
        locals,
        value: std::mem::take(&mut codes[expr.root().index()].text),
        members: (value == Value::List).then(|| arena.children(expr.root()).len()),
    })
}

impl<'a, L: Language> Writer<'a, L> {
    fn code(&mut self, id: NodeId, children: &[Code]) -> Code {
        let (arena, node) = (self.arena, self.arena.node(id));
        let special = self.language.special(arena, id, children);
        let (text, binding) = special.unwrap_or_else(|| match node {
            Stored::Number(_) => (arena.text(id), Binding::Atom),
            Stored::Variable(name) if lower::is_pi(arena.name(name)) => {
                self.language.note(L::PI);
                (L::PI.into(), Binding::Atom)
            }
            Stored::Variable(name) => (self.variables[arena.name(name)].clone(), Binding::Atom),
            Stored::Neg(_) => (format!("-{}", children[0].at_least(Binding::Power)), Binding::Sign),
            Stored::Binary(op, _) => {
                let (_, left, right) = op.layout();
                let (a, b) = (children[0].at_least(left), children[1].at_least(right));
                let text = match op {
                    Op::Pow => format!("{a}**{b}"),
                    _ => format!("{a} {} {b}", op.symbol()),
                };
                (text, op.binding())
            }
            Stored::Call(name, _) => self.call(arena.name(name), children),
        });
        let is_named = matches!(node, Stored::Variable(_)) || arena.looks_like_atom(id);
        Code { text, binding, is_constant: !is_named && children.iter().all(|c| c.is_constant) }
    }

    fn call(&mut self, name: &'a str, arguments: &[Code]) -> (String, Binding) {
        let list = Vec::from_iter(arguments.iter().map(|code| &*code.text)).join(", ");
        let function = functions::Function::named(name, arguments.len());
        let special = || self.language.unlisted(name, arguments.len());
        match function.map_or_else(special, |function| self.language.library(function)) {
            Some(callee) => {
                self.language.note(callee);
                (format!("{callee}({list})"), Binding::Atom)
            }
            None => {
                let callee = self.callees.entry((name, arguments.len()));
                let callee = callee.or_insert_with(|| self.identifiers.fresh(name));
                (format!("{callee}({list})"), Binding::Atom)
            }
        }
    }
}
