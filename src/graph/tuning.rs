//! The prices and the shares of this module, in units of the budget.
//!
//! Prices are about the nanoseconds that the work takes. `benches/run saturation` and the chains of
//! facts in the tests set the rest, unless a comment says otherwise.

/// Adding one node, or finding that it is there.
pub const NODE_COST: u64 = 500;

/// Visiting one node in a rebuild, an extraction or a proof.
pub const VISIT_COST: u64 = 50;

/// One step of matching as written, and one part of a pattern tried on a form.
pub const STEP_COST: u64 = 10;
pub const TRY_COST: u64 = 300;

/// Looking at one generator for one piece of a pattern.
pub const LOOK_COST: usize = 20;

/// One round of moves on a form, besides its terms.
pub const ROUND_COST: u64 = 2000;

/// What making one step of a proof more readable may cost.
pub const TIDY_SHARE: u64 = 200_000;

/// What the critical pairs of nonlinear relations may cost, for each relation that is given.
pub const PAIR_SHARE: u64 = 3_000_000;

/// A relation with more terms is not used. A chain such as `y = x^2 + 1` would double them at each link.
pub const MOST_RELATION_TERMS: usize = 400;

/// The value of a class joins it as a term if it has at most this size.
pub const MOST_OFFERED_SIZE: u64 = 400;

/// Constants fold only while they are this short. Longer ones are left to the normalizer, which
/// pays for them.
pub const FOLDED_WORDS: usize = 8;

/// A part of a pattern is tried on only so many terms or factors.
pub const MOST_PARTS: usize = 12;

/// A search takes at most so many steps a node: few in a brief run (`benches/run shrink`).
pub const BRIEF_STEPS_PER_NODE: u64 = 30;
pub const STEPS_PER_NODE: u64 = 1000;

/// A rule with more matches than this, beyond one for each node at the start, sits out so many
/// iterations. Both double each time. These are egg's figures.
pub const MOST_MATCHES: usize = 1000;
pub const BAN_LENGTH: usize = 5;

/// What rewriting one divisor or condition may cost.
pub const DIVISOR_SHARE: u64 = 20_000_000;

/// A user's search gives at most so many matches, which take some hundreds of megabytes.
pub const MOST_FOUND: usize = 4_000_000;

/// One form, relation or guard may cost the budget over this, and one rewriting the budget over that.
pub const FORMS_PER_BUDGET: u64 = 256;
pub const REWRITINGS_PER_BUDGET: u64 = 16;

/// A normalizer is given at most so many side relations. Its Gröbner basis is cubic in their number.
pub const MOST_IDEAL_FACTS: usize = 40;

/// The memory of a node in a history: in its copy of the classes, in its view and in a reply.
pub const COPIED_NODE_WORDS: u64 = 250;
