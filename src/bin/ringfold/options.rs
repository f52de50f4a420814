//! The engine that a request's options describe.

use ringfold::{Engine, GcdMethod, Rules};

use crate::failure::Failure;
use crate::request::{Method, Request};

pub fn engine(request: &Request) -> Result<Engine, Failure> {
    // The recursive views are in the first variable, so there the main one leads.
    let first = request.var.iter().filter(|_| request.form.is_some());
    let variables = first.chain(request.vars.iter().flatten()).map(|name| name.trim());
    let mut engine = Engine::new()
        .with_variables(variables)
        .with_rules(rules(request)?)
        .with_conditions(request.conditions.unwrap_or(true));
    if let Some(domain) = &request.domain {
        engine = engine.with_domain(domain.parse()?);
    }
    if let Some(name) = &request.var {
        engine = engine.with_main_variable(name.trim());
    }
    if let Some(units) = request.budget {
        engine = engine.with_budget(units);
    }
    if let Some(method) = request.method {
        engine = engine.with_gcd_method(match method {
            Method::Prs => GcdMethod::Prs,
            Method::Dense => GcdMethod::Dense,
            Method::Sparse => GcdMethod::Sparse,
        });
    }
    Ok(engine)
}

fn rules(request: &Request) -> Result<Rules, Failure> {
    let mut rules = if request.rules.is_some() { Rules::none() } else { Rules::default() };
    for name in request.rules.iter().flatten() {
        rules = rules.and(Rules::pack(name)?);
    }
    let files = request.rule_files.iter().map(|file| (file.path.as_str(), &file.text));
    for (name, text) in files.chain(request.rule_text.iter().map(|text| ("rule_text", text))) {
        rules = rules
            .and(text.parse().map_err(|error| Failure::in_text(&error, text, Some(name), None))?);
    }
    Ok(rules)
}
