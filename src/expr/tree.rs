//! The way in from a user's own tree type, and the way back out.

use super::{Arena, Expr, NodeId, Number, Op, Stored};

/// One node of an expression, with children of any type.
///
/// The list is complete: every other operation is a [`Node::Call`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node<'a, T> {
    /// A number. Those that come out of an [`Expr`] are never negative, and are integers unless
    /// decimals or fractions went in as numbers.
    Number(Number),
    /// A variable.
    Variable(&'a str),
    /// `-a`.
    Neg(T),
    /// `a + b`.
    Add(T, T),
    /// `a - b`.
    Sub(T, T),
    /// `a*b`.
    Mul(T, T),
    /// `a/b`.
    Div(T, T),
    /// `a^b`.
    Pow(T, T),
    /// A function and its arguments.
    Call(&'a str, Vec<T>),
}

/// Work left to do in [`Expr::from_tree`].
enum Step<'a, T> {
    Visit(T),
    Neg,
    Binary(Op),
    Call(&'a str, usize),
}

impl Expr {
    /// Builds an expression from any tree, given a function that describes one of its nodes.
    ///
    /// ```
    /// use ringfold::{Expr, Node};
    ///
    /// enum Tree { X, Int(i64), Plus(Box<Tree>, Box<Tree>) }
    ///
    /// let tree = Tree::Plus(Box::new(Tree::X), Box::new(Tree::Int(1)));
    /// let expr = Expr::from_tree(&tree, |tree| match tree {
    ///     Tree::X => Node::Variable("x"),
    ///     Tree::Int(n) => Node::Number((*n).into()),
    ///     Tree::Plus(a, b) => Node::Add(&**a, &**b),
    /// });
    /// assert_eq!(expr.to_string(), "x + 1");
    /// ```
    ///
    /// A node is described once for each path to it. Build a graph with much sharing bottom-up
    /// with the operators instead.
    pub fn from_tree<'a, T>(root: T, mut describe: impl FnMut(T) -> Node<'a, T>) -> Self {
        Self::build(|arena| {
            let mut steps = vec![Step::Visit(root)];
            let mut built: Vec<NodeId> = Vec::new();
            while let Some(step) = steps.pop() {
                let end = built.len();
                let (id, used) = match step {
                    Step::Visit(tree) => {
                        built.extend(visit(describe(tree), arena, &mut steps));
                        continue;
                    }
                    Step::Neg => (arena.add_neg(built[end - 1]), 1),
                    Step::Binary(op) => (arena.add_binary(op, built[end - 2], built[end - 1]), 2),
                    Step::Call(name, count) => {
                        let name = arena.add_name(name);
                        (arena.add_call(name, &built[end - count..]), count)
                    }
                };
                built.truncate(end - used);
                built.push(id);
            }
            built[0]
        })
    }

    /// Puts `value(name)` in the place of each variable that has one, all at once. Nothing is
    /// simplified.
    ///
    /// ```
    /// let (e, sum): (ringfold::Expr, _) = ("x*y".parse()?, "a + b".parse()?);
    /// assert_eq!(e.replace(|name| (name == "x").then_some(&sum)).to_string(), "(a + b)*y");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    #[must_use]
    pub fn replace<'a>(&self, mut value: impl FnMut(&str) -> Option<&'a Self>) -> Self {
        Self::build(|arena| {
            let mut copies: Vec<NodeId> = Vec::with_capacity(self.arena.len());
            for id in self.arena.ids() {
                copies.push(match self.arena.node(id) {
                    Stored::Variable(name) if let Some(new) = value(self.arena.name(name)) => {
                        arena.append(&new.arena)
                    }
                    _ => arena.add_like(&self.arena, id, |child| copies[child.index()]),
                });
            }
            copies[self.root.index()]
        })
    }

    /// Computes a value for the expression from the leaves up: your own tree, or a number.
    ///
    /// `combine` runs once for each distinct subterm, and the value of a repeated one is cloned.
    ///
    /// ```
    /// use ringfold::{Expr, Node};
    ///
    /// let expr: Expr = "2*x + x".parse()?;
    /// let at_five = expr.fold(|node| match node {
    ///     Node::Number(n) => n.to_f64(),
    ///     Node::Variable(_) => 5.0,
    ///     Node::Add(a, b) => a + b,
    ///     Node::Mul(a, b) => a * b,
    ///     _ => f64::NAN,
    /// });
    /// assert_eq!(at_five, 15.0);
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    pub fn fold<'a, T: Clone>(&'a self, mut combine: impl FnMut(Node<'a, T>) -> T) -> T {
        let arena = &*self.arena;
        let mut uses = vec![0usize; arena.len()];
        arena.ids().flat_map(|id| arena.children(id)).for_each(|child| uses[child.index()] += 1);
        let mut values: Vec<Option<T>> = Vec::with_capacity(arena.len());
        let mut value_of = |id: NodeId, values: &mut [Option<T>]| {
            let mut take = |child: NodeId| {
                uses[child.index()] -= 1;
                let slot = &mut values[child.index()];
                let value = if uses[child.index()] == 0 { slot.take() } else { slot.clone() };
                value.expect("a value is kept until its last use")
            };
            combine(match arena.node(id) {
                Stored::Number(index) => Node::Number(arena.number(index).clone()),
                Stored::Variable(name) => Node::Variable(arena.name(name)),
                Stored::Neg([a]) => Node::Neg(take(a)),
                Stored::Binary(op, [a, b]) => Node::binary(op, take(a), take(b)),
                Stored::Call(name, _) => Node::Call(
                    arena.name(name),
                    arena.children(id).iter().copied().map(take).collect(),
                ),
            })
        };
        for id in arena.ids().take(self.root.index()) {
            let value = value_of(id, &mut values);
            values.push(Some(value));
        }
        value_of(self.root, &mut values)
    }
}

/// Builds a leaf, or schedules an inner node after its children.
fn visit<'a, T>(
    node: Node<'a, T>,
    arena: &mut Arena,
    steps: &mut Vec<Step<'a, T>>,
) -> Option<NodeId> {
    let (step, children) = match node {
        Node::Number(number) => return Some(arena.add_number(&number, true)),
        Node::Variable(name) => return Some(arena.add_named(name)),
        Node::Neg(a) => (Step::Neg, vec![a]),
        Node::Add(a, b) => (Step::Binary(Op::Add), vec![a, b]),
        Node::Sub(a, b) => (Step::Binary(Op::Sub), vec![a, b]),
        Node::Mul(a, b) => (Step::Binary(Op::Mul), vec![a, b]),
        Node::Div(a, b) => (Step::Binary(Op::Div), vec![a, b]),
        Node::Pow(a, b) => (Step::Binary(Op::Pow), vec![a, b]),
        Node::Call(name, arguments) => (Step::Call(name, arguments.len()), arguments),
    };
    steps.push(step);
    steps.extend(children.into_iter().rev().map(Step::Visit));
    None
}

impl<T> Node<'_, T> {
    fn binary(op: Op, a: T, b: T) -> Self {
        match op {
            Op::Add => Self::Add(a, b),
            Op::Sub => Self::Sub(a, b),
            Op::Mul => Self::Mul(a, b),
            Op::Div => Self::Div(a, b),
            Op::Pow => Self::Pow(a, b),
        }
    }
}
