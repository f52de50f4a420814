//! What the jobs on series share: their variables, their expander, and the way back to public types.

use std::sync::Arc;

use super::point::{Point, Side};
use crate::algebra::ring::Ring;
use crate::budget::Budget;
use crate::calculus::asymptotic::Path;
use crate::calculus::laurent::{Aim, Approach, Expander};
use crate::calculus::{bound_variables, decide};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::expr::{Expr, NodeId, Op};
use crate::normal::canonical::Fraction;
use crate::normal::{Assumption, Form, Normalizer, Setting, Signs, Values, export};
use crate::rules::Jobs;

/// The search for the first term of one divisor may take the budget over this.
const SEARCHES_PER_BUDGET: u64 = 20;

/// A variable, and its value at the point of an expansion.
#[derive(Clone, Copy)]
pub struct Coordinate {
    pub variable: NodeId,
    pub origin: NodeId,
}

/// The main variable: the engine's, or else the only one that the `origin` lacks, or `x` if there
/// is none at all.
pub fn series_variable<'a>(engine: &'a Engine, expr: &'a Expr, origin: &Expr) -> Result<&'a str> {
    let mut names = free_variables(engine, expr);
    if names.len() > 1 {
        let constants = crate::FxIndexSet::from_iter(origin.variables());
        names.retain(|name| !constants.contains(name));
    }
    match (&engine.setting.main_variable, &names[..]) {
        (Some(name), _) => Ok(name),
        (None, [name]) => Ok(name),
        (None, []) => Ok("x"),
        _ => Err(Error::usage(
            "there are several variables; choose the main one with the option `var`",
        )),
    }
}

pub fn free_variables<'a>(engine: &Engine, expr: &'a Expr) -> Vec<&'a str> {
    let (mut names, bound) = (expr.variables(), bound_variables(expr.arena()));
    names.retain(|name| engine.setting.constant(name).is_none() && !bound.contains(name));
    names
}

pub fn refuse_relations(engine: &Engine) -> Result<()> {
    if engine.setting.relations.is_empty() {
        return Ok(());
    }
    Err(Error::usage("side relations apply to simplify, normalize, equal and saturate only"))
}

/// The setting of a job that gives functions their values whatever the rules are.
pub fn analytic_setting(engine: &Engine) -> Setting {
    let mut setting = engine.setting.clone();
    if setting.meanings.is_formal {
        Arc::make_mut(&mut setting.meanings).is_formal = false;
        setting.order.extend(["pi", "π"].map(String::from));
    }
    setting
}

/// A normalizer, with the root of `expr` and the paths to a point.
pub fn paths_to(
    engine: &Engine,
    expr: &Expr,
    point: &Point,
    side: Side,
) -> Result<(Normalizer, NodeId, Vec<Path>)> {
    let (origin, exponent, signs) = point.courses(side);
    let name = series_variable(engine, expr, &origin)?;
    let (mut normalizer, root, coordinates) = around(engine, expr, &[(name, origin)])?;
    let Coordinate { variable, origin } = coordinates[0];
    [origin, root].into_iter().try_for_each(|id| decide::require_defined(&normalizer, id))?;
    let path = |&sign: &i64| Path { variable, origin, sign, exponent };
    let mut paths = Vec::from_iter(signs.iter().map(path));
    if paths.len() > 1
        && (!engine.setting.assumptions.is_empty()
            || engine.setting.meanings.variables == Values::Positive)
    {
        // A side that the assumptions rule out is not asked for.
        let offset = normalizer.arena_mut().add_binary(Op::Sub, variable, origin);
        let known = decide::properties(&normalizer, offset)?;
        let is_allowed = |path: &Path| known.re.meets(Signs::of(path.sign.cmp(&0)));
        if paths.iter().any(is_allowed) {
            paths.retain(is_allowed);
        }
    }
    Ok((normalizer, root, paths))
}

/// A normalizer whose parameters are real, with the root of `expr` and the coordinates of a point.
pub fn around(
    engine: &Engine,
    expr: &Expr,
    point: &[(&str, Expr)],
) -> Result<(Normalizer, NodeId, Vec<Coordinate>)> {
    refuse_relations(engine)?;
    let mut names = crate::FxIndexSet::default();
    if let Some((name, _)) = point.iter().find(|(name, _)| !names.insert(*name)) {
        return Err(Error::usage(format!("the point has two values for `{name}`")));
    }
    let mut used = point.iter().flat_map(|(_, origin)| origin.variables());
    if let Some(name) = used.find(|name| names.contains(name)) {
        return Err(Error::usage(format!("the point may not depend on `{name}`")));
    }
    let pairs: Vec<_> = point.iter().flat_map(|(x, at)| [Expr::var(x), at.clone()]).collect();
    let inputs: Vec<&Expr> = [expr].into_iter().chain(&pairs).collect();
    let mut setting = analytic_setting(engine);
    let parameters = inputs.iter().flat_map(|input| free_variables(engine, input));
    let parameters =
        parameters.filter(|name| !names.contains(name) && !engine.setting.is_modular());
    let parameters = crate::FxIndexSet::from_iter(parameters).into_iter().map(Expr::var);
    setting.assumptions.extend(parameters.map(Assumption::Real));
    let (mut normalizer, roots) = Normalizer::for_all(&inputs, &setting, engine.new_budget())?;
    let coordinate = |&[variable, origin]: &[NodeId; 2]| {
        normalizer.variable(variable).map(|_| Coordinate { variable, origin })
    };
    let coordinates = roots[1..].as_chunks().0.iter().map(coordinate).collect::<Result<_>>()?;
    Ok((normalizer, roots[0], coordinates))
}

pub fn expander<'a>(
    engine: &'a Engine,
    normalizer: &'a mut Normalizer,
    root: NodeId,
    approach: Approach,
) -> Expander<'a> {
    let budget = normalizer.budget().clone();
    Expander::new(normalizer, root, approach, engine.budget / SEARCHES_PER_BUDGET)
        .with_axioms(Box::new(move |expr, aim| by_axioms(engine, expr, aim, &budget)))
}

/// What the axioms make of an expression; `None` if they leave it alone.
fn by_axioms(engine: &Engine, expr: &Expr, aim: Aim, budget: &Budget) -> Result<Option<Expr>> {
    let axioms = engine.theory(budget).axioms_for(&[expr])?;
    if axioms.is_empty() {
        return Ok(None);
    }
    let theory = crate::graph::Theory { explains: false, ..engine.theory(budget) };
    let (mut graph, [root]) = theory.graph([expr], theory.algebra())?;
    let mut rewriter = crate::graph::Rewriter::new(&mut graph, &axioms);
    budget.attempt(theory.rewriting_share(), || rewriter.check_divisors())?;
    let jobs = match aim {
        Aim::Normal => Jobs::Normalize,
        Aim::Cancel => Jobs::Equal,
    };
    let form = rewriter.graph.normalizer().form(root)?;
    let path = rewriter.rewrite(form, jobs, theory.rewriting_share())?.0;
    if path.steps.is_empty() {
        return Ok(None);
    }
    Ok(Some(export::fraction(rewriter.graph.normalizer(), &path.end, false)?.to_expr()))
}

/// A coefficient, which must lie in the domain if the user chose a ring.
pub fn series_coefficient(engine: &Engine, normalizer: &Normalizer, c: &Form) -> Result<Fraction> {
    match engine.domain.as_ref().and_then(|domain| domain.whole_ring()) {
        Some(ring) if !normalizer.polys().is_one(&c.denominator) => {
            let c = export::excerpt(normalizer, c)?;
            Err(Error::undefined(format!("the series is not over {ring}: it holds `{c}`")))
        }
        _ => export::fraction(normalizer, c, engine.is_monic()),
    }
}
