//! Every public method of [`Engine`](super::Engine), with its documentation. The work is done by the
//! functions that they call.

mod calculus;
mod expressions;
mod options;
mod polynomials;
mod reading;
mod rules;
mod series;
