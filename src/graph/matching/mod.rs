//! The one matcher. A pattern matches as written, through the index of classes by operator, or
//! modulo the ring, on a form. Either way a match is a term for each variable, and
//! [`instance`](super::instance) takes it from there.

mod pieces;
mod ring;
mod sites;
mod written;

pub use pieces::Pieces;
pub use ring::{Binding, Matcher};
pub use sites::Candidate;
pub use written::{Bound, Pattern};
