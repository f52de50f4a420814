//! What each class carries, and what egg reports back: folded constants and congruences.

use std::cell::RefCell;
use std::sync::Arc;

use egg::{Analysis, DidMerge, EGraph, Id, Justification};

use super::language::{ENode, Head};
use super::tuning::FOLDED_WORDS;
use crate::FxIndexMap;
use crate::algebra::ring::{Field, IntegralDomain, Ring};
use crate::expr::{Number, Op, RATIONALS};

#[derive(Clone, Default)]
pub struct Folding {
    /// The nodes whose children are all numbers, each after those children, with their values.
    pub folded: FxIndexMap<Id, Arc<Number>>,
    /// Two different numbers that were merged, as only axioms and facts can make them.
    pub clash: Option<[Arc<Number>; 2]>,
    /// Nodes that congruence has merged, and that nobody has been told of.
    pub congruent: RefCell<Vec<[Id; 2]>>,
}

#[derive(Clone, Debug)]
pub struct Data {
    pub constant: Option<Arc<Number>>,
    /// The node that stands for the class: a leaf before any other, and then the oldest.
    pub first: (bool, Id),
}

impl Analysis<ENode> for Folding {
    type Data = Data;

    fn make(egraph: &mut EGraph<ENode, Self>, node: &ENode, id: Id) -> Data {
        let constant =
            fold(node.head, |index| egraph[node.children[index]].data.constant.as_deref());
        let constant = constant.map(Arc::new);
        if let Some(number) = &constant {
            egraph.analysis.folded.entry(id).or_insert_with(|| Arc::clone(number));
        }
        Data { constant, first: (!node.children.is_empty(), id) }
    }

    /// No parent's data depend on `first`, so only a new constant is a change to report.
    fn merge(&mut self, data: &mut Data, other: Data) -> DidMerge {
        data.first = data.first.min(other.first);
        egg::merge_option(&mut data.constant, other.constant, |kept, other| {
            if *kept != other {
                self.clash.get_or_insert([Arc::clone(kept), other]);
            }
            DidMerge(false, false)
        })
    }

    fn pre_union(egraph: &EGraph<ENode, Self>, a: Id, b: Id, why: &Option<Justification>) {
        if matches!(why, Some(Justification::Congruence)) && egraph.find(a) != egraph.find(b) {
            egraph.analysis.congruent.borrow_mut().push([a, b]);
        }
    }
}

fn fold<'a>(head: Head, child: impl Fn(usize) -> Option<&'a Number>) -> Option<Number> {
    let short = |index| child(index).filter(|n| n.words() <= FOLDED_WORDS);
    let Head::Binary(op) = head else {
        return (head == Head::Neg).then(|| child(0))?.map(|n| n.clone().negated());
    };
    let (a, b) = (short(0)?, short(1)?);
    Some(Number(match op {
        Op::Add => RATIONALS.add(&a.0, &b.0).ok()?,
        Op::Sub => RATIONALS.sub(&a.0, &b.0).ok()?,
        Op::Mul => RATIONALS.mul(&a.0, &b.0).ok()?,
        Op::Div => RATIONALS.divide(&a.0, &b.0).ok()??,
        Op::Pow => {
            let n = b.to_i64().filter(|n| n.unsigned_abs() <= 64)?;
            let power = RATIONALS.pow(&a.0, n.unsigned_abs()).ok()?;
            if n < 0 { RATIONALS.inverse(&power).ok()? } else { power }
        }
    }))
}
