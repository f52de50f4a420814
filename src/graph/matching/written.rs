//! Matches a pattern against the nodes of classes.
//!
//! egg's own search cannot be stopped inside a rule, and a user's pattern can take exponential time
//! on a class with cycles. This one counts its steps.

use egg::{EGraph, Id};
use smallvec::SmallVec;

use crate::expr::{Arena, Expr, NodeId, Op, Stored};
use crate::graph::analysis::Folding;
use crate::graph::language::{ENode, Head};

/// A pattern with the names of one graph. Each part comes after its children.
pub struct Pattern {
    parts: Vec<Part>,
}

enum Part {
    /// A pattern variable, by its place among the holes.
    Hole(usize),
    Node(Head, SmallVec<[usize; 2]>),
}

/// A class for each hole that is bound so far.
pub type Bound = SmallVec<[Option<Id>; 4]>;

impl Pattern {
    pub fn new(pattern: &Expr, holes: &[String], names: &mut Arena) -> Self {
        let source = pattern.arena();
        let part = |id| {
            let head = match source.node(id) {
                Stored::Variable(name) => match holes.iter().position(|x| x == source.name(name)) {
                    Some(hole) => return Part::Hole(hole),
                    None => Head::Variable(names.add_name(source.name(name))),
                },
                Stored::Call(name, _) => Head::Call(names.add_name(source.name(name))),
                Stored::Number(_) => Head::Number(names.add_like(source, id, |child| child)),
                _ => Head::of(source, id),
            };
            Part::Node(head, source.children(id).iter().map(|child| child.index()).collect())
        };
        Self { parts: source.ids().map(part).collect() }
    }

    pub fn len(&self) -> usize {
        self.parts.len()
    }

    /// Whether it matches anything at all.
    pub fn is_hole(&self) -> bool {
        matches!(self.parts[..], [Part::Hole(_)])
    }

    pub fn holes(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().filter_map(|part| if let Part::Hole(k) = part { Some(*k) } else { None })
    }

    fn heads(&self) -> impl Iterator<Item = Head> {
        self.parts
            .iter()
            .filter_map(|part| if let Part::Node(h, _) = part { Some(*h) } else { None })
    }

    pub fn has_arithmetic(&self) -> bool {
        self.heads().any(|head| matches!(head, Head::Neg | Head::Binary(_)))
    }

    pub fn may_divide(&self) -> bool {
        self.heads().any(|head| matches!(head, Head::Binary(Op::Div | Op::Pow)))
    }

    /// If `other` is this pattern with its holes permuted, the holes that stand in each place.
    pub fn permutation(&self, other: &Self) -> Option<Vec<[usize; 2]>> {
        let (mut pairs, mut pending) = (Vec::new(), vec![[self.len() - 1, other.len() - 1]]);
        let mut seen = Vec::new();
        while let Some(parts @ [a, b]) = pending.pop() {
            match (&self.parts[a], &other.parts[b]) {
                _ if seen.contains(&parts) => {}
                (Part::Hole(a), Part::Hole(b)) => pairs.push([*a, *b]),
                (Part::Node(f, a), Part::Node(g, b)) if f == g && a.len() == b.len() => {
                    pending.extend(a.iter().zip(b).rev().map(|(&a, &b)| [a, b]))
                }
                _ => return None,
            }
            seen.push(parts);
        }
        let count = self.holes().count();
        (pairs.len() == count && other.holes().count() == count).then_some(pairs)
    }

    /// The term for each part, with these terms in the holes. The last is the whole.
    pub fn build(&self, substitution: &[NodeId], arena: &mut Arena) -> SmallVec<[NodeId; 8]> {
        let mut built = SmallVec::<[NodeId; 8]>::new();
        for part in &self.parts {
            built.push(match part {
                Part::Hole(hole) => substitution[*hole],
                Part::Node(head, parts) => {
                    let children: SmallVec<[_; 4]> = parts.iter().map(|&k| built[k]).collect();
                    head.over(&children, arena)
                }
            });
        }
        built
    }

    /// The class that holds the pattern already, with these classes in the holes.
    pub fn lookup(
        &self,
        egraph: &EGraph<ENode, Folding>,
        hole: impl Fn(usize) -> Option<Id>,
    ) -> Option<Id> {
        let mut classes = SmallVec::<[Id; 8]>::new();
        for part in &self.parts {
            classes.push(match part {
                Part::Hole(k) => hole(*k)?,
                Part::Node(head, parts) => {
                    let children = parts.iter().map(|&k| classes[k]).collect();
                    egraph.lookup(ENode { head: *head, children })?
                }
            });
        }
        classes.last().map(|&class| egraph.find(class))
    }

    /// The parts that are no holes, by their places.
    pub fn own_parts(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&at| matches!(self.parts[at], Part::Node(..)))
    }

    /// The matches in a rebuilt graph that extend `bound`, in the class `root` or in any. The search
    /// counts down its `steps`, and ends with them or with more than `most` matches.
    pub fn search(
        &self,
        egraph: &EGraph<ENode, Folding>,
        (root, bound): (Option<Id>, &Bound),
        steps: &mut u64,
        most: usize,
    ) -> Vec<(Id, Bound)> {
        let preset = |part: &Part| if let Part::Hole(hole) = part { bound[*hole] } else { None };
        let classes = self.parts.iter().map(preset).collect();
        let mut search =
            Search { pattern: self, egraph, steps, most, bound, classes, found: Vec::new() };
        let last = self.len() - 1;
        let preset = search.classes[last];
        let mut start = |class| {
            search.classes[last] = Some(class);
            search.descend(last + 1);
        };
        match (root.or(preset), &self.parts[last]) {
            (Some(root), _) if preset.is_some_and(|preset| preset != root) => {}
            (Some(root), _) => start(root),
            (None, Part::Hole(_)) => egraph.classes().for_each(|class| start(class.id)),
            (None, Part::Node(head, _)) => {
                egraph.classes_for_op(head).into_iter().flatten().for_each(start)
            }
        }
        search.found
    }
}

struct Search<'a> {
    pattern: &'a Pattern,
    egraph: &'a EGraph<ENode, Folding>,
    steps: &'a mut u64,
    most: usize,
    bound: &'a Bound,
    /// The class of each part.
    classes: SmallVec<[Option<Id>; 8]>,
    found: Vec<(Id, Bound)>,
}

impl Search<'_> {
    /// Matches the first `count` parts, last first. A part's parents have given it a class by then.
    fn descend(&mut self, count: usize) {
        let parts = &self.pattern.parts;
        let next = (0..count).rev().find_map(|at| match (&parts[at], self.classes[at]) {
            (Part::Node(head, children), Some(class)) => Some((at, head, children, class)),
            _ => None,
        });
        let Some((index, head, children, class)) = next else { return self.report() };
        let before: SmallVec<[_; 4]> = children.iter().map(|&part| self.classes[part]).collect();
        // The nodes of a class are sorted.
        let nodes = &self.egraph[class].nodes;
        *self.steps = self.steps.saturating_sub(1);
        for node in &nodes[nodes.partition_point(|node| node.head < *head)..] {
            if node.head != *head || *self.steps == 0 || self.found.len() > self.most {
                return;
            }
            *self.steps -= 1;
            let mut pairs = children.iter().zip(&node.children);
            if node.children.len() == children.len()
                && pairs.all(|(&part, id)| self.classes[part].get_or_insert(*id) == id)
            {
                self.descend(index);
            }
            children.iter().zip(&before).for_each(|(&part, &old)| self.classes[part] = old);
        }
    }

    fn report(&mut self) {
        *self.steps = self.steps.saturating_sub(self.classes.len() as u64);
        let mut bound = self.bound.clone();
        for (part, &class) in self.pattern.parts.iter().zip(&self.classes) {
            if let Part::Hole(hole) = part {
                bound[*hole] = class;
            }
        }
        self.found.extend(self.classes[self.classes.len() - 1].map(|root| (root, bound)));
    }
}
