//! The methods that load, check and try rules.

use crate::engine::{Engine, Redundant, Saturation, workbench};
use crate::error::Result;
use crate::expr::Expr;
use crate::proof::{Proof, Verification};
use crate::rules::{CheckedRule, Rules};

impl Engine {
    /// Reads rules, and checks them in this engine's domain: `(?a + ?b)^2 => ?a^2 + ?b^2` loads
    /// over GF(2). Pass them to [`Engine::with_rules`] to use them.
    ///
    /// # Errors
    /// `Rule`, with the position, for a line that is malformed or false.
    pub fn load_rules(&self, text: &str) -> Result<Rules> {
        workbench::load_rules(self, text)
    }

    /// The verdict on each rule of a text, in this engine's domain.
    ///
    /// ```
    /// use ringfold::{Engine, RuleVerdict};
    ///
    /// let checked = Engine::new().check_rules("?a/?a => 1 \n sqrt(?x^2) => ?x")?;
    /// assert_eq!(checked[0].verdict, RuleVerdict::RemovesPole);
    /// assert_eq!(checked[1].verdict, RuleVerdict::False);
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Rule`, with the position, for a line that is malformed.
    pub fn check_rules(&self, text: &str) -> Result<Vec<CheckedRule>> {
        workbench::check_rules(self, text)
    }

    /// As [`Engine::check_rules`], but a line that is malformed or too large to check gets the
    /// verdict [`Error`](crate::RuleVerdict::Error), and hides no other.
    pub fn check_each_rule(&self, text: &str) -> Vec<CheckedRule> {
        workbench::check_each_rule(self, text)
    }

    /// The rules of this engine that a short plain run of the others derives. They can all be
    /// removed together, and of two that derive each other the later one is listed.
    ///
    /// # Errors
    /// `Rule` if axioms contradict each other. Each rule has a budget of its own.
    pub fn redundant_rules(&self) -> Result<Vec<Redundant>> {
        workbench::redundant_rules(self)
    }

    /// Runs the rules on an expression in an e-graph, and reports what they did.
    ///
    /// ```
    /// use ringfold::{Engine, Stop};
    ///
    /// let engine = Engine::new().with_rules("?a*1 => ?a".parse()?).with_plain_search(true);
    /// let run = engine.saturate(&"(x*1)*1".parse()?)?;
    /// assert_eq!((run.best.to_string(), run.stop), ("x".into(), Stop::Saturated));
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` for a division by zero; `Rule` if axioms contradict each other; `Usage` in a
    /// domain other than Z and Q.
    pub fn saturate(&self, expr: &Expr) -> Result<Saturation> {
        workbench::saturate(self, expr)
    }

    /// Rechecks a proof with this engine's rules, domain and side relations, and no e-graph.
    ///
    /// # Errors
    /// `Limit` if a step is too large to check.
    pub fn verify(&self, proof: &Proof) -> Result<Verification> {
        workbench::verify(self, proof)
    }
}
