//! The engine that a request's options describe.

use std::time::Instant;

use crate::budget::as_count;
use crate::{Engine, GcdMethod, Rules};

use super::failure::Failure;
use super::fields::{Method, Op, Picture, Request, Seconds};

/// The engine, and the warnings about its rules.
pub fn engine(request: &Request) -> Result<(Engine, Vec<String>), Failure> {
    // The recursive views are in the first variable, so there the main one leads.
    let first = request.var.iter().filter(|_| request.form.is_some());
    let variables = first.chain(request.vars.iter().flatten()).map(|name| name.trim());
    let mut engine = Engine::new()
        .with_variables(variables)
        .with_proofs(request.explain)
        .with_plain_search(request.plain)
        .with_history(matches!(request.graph, Some(Picture::History)))
        .with_conditions(request.conditions.unwrap_or(true));
    if let Some(domain) = &request.domain {
        engine = engine.with_domain(domain.parse()?);
    }
    if let Some(name) = &request.var {
        engine = engine.with_main_variable(name.trim());
    }
    if let Some(letters) = &request.constants {
        engine = engine.with_constants(letters.iter().map(|letter| letter.trim()))?;
    }
    if let Some(units) = request.budget {
        engine = engine.with_budget(units);
    }
    if let Some(Seconds(timeout)) = request.timeout {
        engine = engine.with_deadline(Instant::now() + timeout);
    }
    if let Some(scope) = &request.scope {
        engine = engine.with_cancel_flag(scope.cancelled.clone());
    }
    if let Some(method) = request.method {
        engine = engine.with_gcd_method(match method {
            Method::Prs => GcdMethod::Prs,
            Method::Dense => GcdMethod::Dense,
            Method::Sparse => GcdMethod::Sparse,
        });
    }
    engine = super::simplify::configure(request, engine)?;
    if let Some(n) = request.iterations {
        engine = engine.with_iteration_limit(as_count(n));
    }
    if let Some(n) = request.nodes {
        engine = engine.with_node_limit(as_count(n));
    }
    // `check` reports false rules, where loading would refuse them.
    if request.op == Op::Check {
        return Ok((engine, Vec::new()));
    }
    let (own, warnings) = own_rules(request, &engine)?;
    Ok((engine.with_rules(packs(request)?.and(own)), warnings))
}

fn packs(request: &Request) -> Result<Rules, Failure> {
    let is_given = request.rules.is_some() || request.plain && !request.rule_text.is_empty();
    let mut rules = if is_given { Rules::none() } else { Rules::default() };
    for name in request.rules.iter().flatten() {
        rules = rules.and(Rules::pack(name)?);
    }
    Ok(rules)
}

/// The rules of the files and of `rule_text`, and the warnings about them.
pub fn own_rules(request: &Request, engine: &Engine) -> Result<(Rules, Vec<String>), Failure> {
    let (mut all, mut warnings) = (Rules::none(), Vec::new());
    for (name, text) in request.rule_texts() {
        let rules = engine.load_rules(text);
        let rules = rules.map_err(|error| Failure::in_text(&error, text, Some(name), None))?;
        warnings.extend(rules.warnings().map(|warning| format!("{name}, {warning}")));
        all = all.and(rules);
    }
    Ok((all, warnings))
}
