//! The methods that read text.

use crate::engine::Engine;
use crate::error::Result;
use crate::expr::Expr;
use crate::syntax::{latex, parse};

impl Engine {
    /// Reads infix text, as [`str::parse`] does, with this engine's variables and budget.
    ///
    /// # Errors
    /// `Syntax`, with the position; `Limit` for a number too large to hold.
    pub fn parse(&self, text: &str) -> Result<Expr> {
        parse::Context::new(&[text], &self.declared(), &self.new_budget()).parse(text)
    }

    /// Reads texts that belong together: `x(y)` is a product if `x` is a variable in any of them.
    ///
    /// # Errors
    /// As for [`Engine::parse`]. The position says which text is at fault.
    pub fn parse_all(&self, texts: &[&str]) -> Result<Vec<Expr>> {
        let budget = self.new_budget();
        parse::Context::new(texts, &self.declared(), &budget).parse_all()
    }

    /// Reads LaTeX, as [`Expr::from_latex`] does. `e` and `i` are the numbers, unless the engine has
    /// them for variables or has been given its [constants](Engine::with_constants).
    ///
    /// # Errors
    /// `Syntax`, with the position, also for what has two readings; `Limit` past the budget.
    pub fn parse_latex(&self, text: &str) -> Result<Expr> {
        Ok(self.parse_all_latex(&[text])?.exprs.swap_remove(0))
    }

    /// Reads texts in LaTeX that belong together, with warnings: `f(x)` is a product if `f` is a
    /// variable in any of them.
    ///
    /// # Errors
    /// As for [`Engine::parse_latex`]. The position says which text is at fault.
    pub fn parse_all_latex(&self, texts: &[&str]) -> Result<latex::Reading> {
        latex::read(
            texts,
            &latex::Options::new(self.declared(), self.has_constants),
            &self.new_budget(),
        )
    }

    /// The names that the options give as variables.
    fn declared(&self) -> Vec<String> {
        self.setting.order.iter().chain(&self.setting.main_variable).cloned().collect()
    }
}
