//! The names that facts and axioms tie together. Such a variable is no longer free to take any value
//! whatever the others are, which `free` and the verdict `different` rely on.

use rustc_hash::FxHashSet;

use super::Rule;
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::functions::is_known;
use crate::normal::{Form, Normalizer, Setting};
use crate::sorting::Arrange;

/// More equations than this are not searched for an order in which each is a definition.
const MOST_DEFINITIONS: usize = 200;

#[derive(Clone, Default)]
pub struct Ties {
    tied: FxHashSet<String>,
    /// Those that may depend on the others. If the equations are definitions, such as `y = x^2`, that
    /// is the names that they define, and otherwise all.
    bound: FxHashSet<String>,
}

/// The name that an equation might define, and its other names.
type Equation<'a> = (Option<&'a str>, Vec<&'a str>);

impl Ties {
    /// The ties of some axioms, and of the side relations in `setting`.
    pub fn new<'a>(axioms: impl Iterator<Item = &'a Rule>, setting: &'a Setting) -> Self {
        let is_plain = |name: &&str| !name.starts_with('?') && setting.constant(name).is_none();
        let axioms = Vec::from_iter(axioms.filter(|rule| !rule.is_reverse));
        let mut sides = axioms.iter().flat_map(|rule| [&rule.lhs, &rule.rhs]);
        let have_variables = sides.any(|side| side.variables().iter().any(is_plain));
        let mut equations = Vec::new();
        for rule in axioms.iter().filter(|_| have_variables) {
            let [left, right] = [&rule.lhs, &rule.rhs].map(|side| (&**side.arena(), side.root()));
            equations.push(equation(left, right));
        }
        for (arena, root) in setting.relations.iter().map(|zero| (&**zero.arena(), zero.root())) {
            let mut sides = arena.children(root).to_vec();
            sides.arrange_by_key(|&side| arena.variable_name(side).is_none());
            equations.push(equation((arena, sides[0]), (arena, sides[1])));
        }
        let heads = || equations.iter().filter_map(|equation| equation.0);
        let all = heads().chain(equations.iter().flat_map(|equation| equation.1.iter().copied()));
        let tied = FxHashSet::from_iter(all.filter(is_plain).map(String::from));
        let is_ordered = heads().all(|name| is_plain(&name)) && are_definitions(&equations);
        Self {
            bound: if is_ordered { heads().map(String::from).collect() } else { tied.clone() },
            tied,
        }
    }

    /// Ties all the names of an expression to each other.
    pub fn tie(&mut self, expr: &Expr) {
        self.tied.extend(names(expr.arena(), expr.root()).map(String::from));
        self.bound.extend(names(expr.arena(), expr.root()).map(String::from));
    }

    pub fn is_empty(&self) -> bool {
        self.tied.is_empty()
    }

    pub fn speak_of(&self, name: &str) -> bool {
        self.tied.contains(name)
    }

    /// Whether an expression holds a name that may depend on others.
    pub fn bind(&self, expr: &Expr) -> bool {
        !self.is_empty() && names(expr.arena(), expr.root()).any(|name| self.bound.contains(name))
    }

    /// Whether `form` might change with `variable`, though it does not hold that.
    pub fn link(&self, form: &Form, variable: &Form, normalizer: &Normalizer) -> bool {
        let holds = |form, set: &FxHashSet<String>| {
            let terms = normalizer.generators_of(form).into_iter();
            let mut names =
                terms.filter_map(|x| name(normalizer.arena(), normalizer.first_written(x)));
            names.any(|name| set.contains(name))
        };
        holds(variable, &self.bound) || holds(variable, &self.tied) && holds(form, &self.bound)
    }
}

/// The name of a variable, or of a function with no known meaning.
fn name(arena: &Arena, term: NodeId) -> Option<&str> {
    match arena.node(term) {
        Stored::Call(name, _) => Some(arena.name(name)).filter(|name| !is_known(name)),
        _ => arena.variable_name(term),
    }
}

fn names(arena: &Arena, root: NodeId) -> impl Iterator<Item = &str> {
    arena.subterms(&[root], |_| false).into_iter().filter_map(|term| name(arena, term))
}

fn equation<'a>((arena, left): (&'a Arena, NodeId), right: (&'a Arena, NodeId)) -> Equation<'a> {
    let is_hole = |&id: &NodeId| arena.variable_name(id).is_some_and(|name| name.starts_with('?'));
    let head = name(arena, left).filter(|_| arena.children(left).iter().all(is_hole));
    let own = names(arena, left).filter(|_| head.is_none());
    (head, own.chain(names(right.0, right.1)).collect())
}

/// Whether each equation defines a name of its own, and none through itself.
fn are_definitions(equations: &[Equation]) -> bool {
    let mut open = FxHashSet::from_iter(equations.iter().filter_map(|equation| equation.0));
    if open.len() < equations.len() || equations.len() > MOST_DEFINITIONS {
        return false;
    }
    while let Some(head) = equations.iter().find_map(|(head, body)| {
        head.filter(|head| open.contains(head) && !body.iter().any(|name| open.contains(name)))
    }) {
        open.remove(head);
    }
    open.is_empty()
}
