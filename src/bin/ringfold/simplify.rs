//! The options and the reply of `simplify`.

use ringfold::{Engine, Expr, Simplified};

use crate::failure::Failure;
use crate::reply::Reply;
use crate::request::Request;

/// The engine with the request's `effort`, `cost` and `candidates`.
pub fn configure(_request: &Request, engine: Engine) -> Result<Engine, Failure> {
    Ok(engine)
}

/// The reply, without its conditions and its proof. `text` writes in the requested syntax.
pub fn reply(_request: &Request, simplified: &Simplified, text: impl Fn(&Expr) -> String) -> Reply {
    Reply::new(text(&simplified.expr))
}
