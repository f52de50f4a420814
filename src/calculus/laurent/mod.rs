//! From a term to its Laurent series in a local parameter `t`, with forms
//! for coefficients.
//!
//! An [`Expander`] lowers a term to [steps](steps), each one operation of the series ring. A new
//! step has only its first term, and gets more when they are asked for. All that depends on values
//! is decided while lowering: where a divisor starts, and whether a function is regular. So asking
//! for more terms cannot fail, except at a limit or at a division by the characteristic.

mod coefficients;
mod constants;
mod cuts;
mod functions;
mod leading;
mod lower;
mod powers;
mod rewriting;
mod steps;
mod unfolding;

use rustc_hash::FxHashMap;

use cuts::Reality;
pub use rewriting::{Aim, Axioms};
pub use steps::{Step, StepId};
use unfolding::Logarithms;

use crate::algebra::fraction::Fractions;
use crate::algebra::series::{MAX_ORDER, Series, SeriesRing, Term};
use crate::error::Error;
use crate::expr::NodeId;
use crate::normal::polys::Polys;
use crate::normal::{Form, Normalizer};

pub type Forms = SeriesRing<Fractions<Polys>>;

/// For which `t` near 0 a series must equal its term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Approach {
    /// Those that are real.
    BothSides,
    /// Those that are positive.
    FromAbove,
    /// On both sides of `t^2 = 0`, which half a turn through complex values joins.
    HalfTurn,
}

pub struct Expander<'a> {
    pub normalizer: &'a mut Normalizer,
    /// Its order is so low that it computes only first terms.
    ring: Forms,
    approach: Approach,
    /// What the search for the first term of one series may cost.
    search_share: u64,
    axioms: Option<Axioms<'a>>,
    /// Whether a divisor or a radicand vanishes at `t = 0`.
    meets_zero: bool,
    /// A step comes after its operands.
    steps: Vec<Step>,
    /// The series of each step, as far as it is known.
    values: Vec<Series<Form>>,
    /// The words of memory that those take.
    held: u64,
    /// Each bound variable with its origin and its offset.
    bindings: Vec<(NodeId, NodeId, Term<Form>)>,
    lowered: FxHashMap<NodeId, Lowered>,
    /// Present while branch points are being unfolded.
    logarithms: Option<Logarithms>,
    /// The term that a step is the series of, if there is one.
    sources: FxHashMap<StepId, NodeId>,
    site: Site,
    /// What the test for zero has said of each coefficient.
    verdicts: FxHashMap<Form, Option<bool>>,
}

/// A term with its series.
#[derive(Clone, Copy)]
struct Lowered {
    step: StepId,
    /// Whether it holds a bound variable, as it is written.
    varies: bool,
    reality: Reality,
}

/// The term that is being lowered.
#[derive(Clone, Copy)]
struct Site {
    node: NodeId,
    /// The reality of its first operand, in which any branch cut lies.
    argument: Reality,
    meets_cut: bool,
    is_singular: bool,
}

impl Site {
    fn new(node: NodeId, argument: Reality) -> Self {
        Self { node, argument, meets_cut: false, is_singular: false }
    }
}

/// The series with forms for coefficients, up to `O(t^order)`.
pub fn series_ring(normalizer: &Normalizer, order: i64) -> Forms {
    SeriesRing::new(normalizer.fractions().clone(), order, normalizer.budget().clone())
}

impl<'a> Expander<'a> {
    /// An expander whose errors blame `root` until it lowers a term.
    pub fn new(
        normalizer: &'a mut Normalizer,
        root: NodeId,
        approach: Approach,
        search_share: u64,
    ) -> Self {
        Self {
            ring: series_ring(normalizer, -MAX_ORDER),
            normalizer,
            approach,
            search_share,
            axioms: None,
            meets_zero: false,
            steps: Vec::new(),
            values: Vec::new(),
            held: 0,
            bindings: Vec::new(),
            lowered: FxHashMap::default(),
            logarithms: None,
            verdicts: FxHashMap::default(),
            sources: FxHashMap::default(),
            site: Site::new(root, Reality::Real),
        }
    }

    pub fn with_axioms(self, axioms: Axioms<'a>) -> Self {
        Self { axioms: Some(axioms), ..self }
    }

    fn field(&self) -> &Fractions<Polys> {
        &self.ring.base
    }

    fn is_modular(&self) -> bool {
        self.normalizer.polys().modular().is_some()
    }

    fn site_text(&self) -> String {
        self.normalizer.arena().excerpt(self.site.node)
    }

    /// The error for a term that has a value, but no series.
    fn singular(&mut self, fault: &str) -> Error {
        self.site.is_singular = true;
        Error::undefined(format!("`{}` {fault}", self.site_text()))
    }

    fn cut_crossing(&mut self) -> Error {
        self.singular("may jump across a branch cut here, and so has no series")
    }

    fn branch_point(&mut self) -> Error {
        self.singular("has a branch point here, and so no Laurent series")
    }
}
