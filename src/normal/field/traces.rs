//! `rootsum(p, t, f)` for a rational function `f` of `t`, which is a trace and needs no root.

use super::FormField;
use crate::algebra::ring::{EuclideanDomain, Ring, Ufd, inverse_modulo};
use crate::budget::{Budget, times};
use crate::error::{Error, Result};
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::normal::{Normalizer, Setting};

/// The cost of copying a node.
const NODE_COST: usize = 100;

/// The expression with each such sum written out.
pub fn with_traces(expr: &Expr, setting: &Setting, budget: &Budget) -> Result<Expr> {
    let source = expr.arena();
    let is_sum = |id| {
        matches!((source.node(id), source.children(id)), (Stored::Call(name, _), &[_, t, _])
            if source.name(name) == "rootsum" && matches!(source.node(t), Stored::Variable(_)))
    };
    if !setting.knows_functions() || !source.ids().any(is_sum) {
        return Ok(expr.clone());
    }
    // What is assumed of a variable is not said of a bound one of that name.
    let setting = Setting { relations: Vec::new(), assumptions: Vec::new(), ..setting.clone() };
    let (mut arena, mut copies) = (Arena::default(), Vec::<NodeId>::new());
    for id in source.ids() {
        let mut copy = arena.add_like(source, id, |child| copies[child.index()]);
        if is_sum(id) {
            let parts = [0, 1, 2].map(|k| Expr::copy_of(&arena, arena.children(copy)[k]));
            budget.spend(times([parts.iter().map(|part| part.arena().len()).sum(), NODE_COST]))?;
            if let Some(value) = budget.nested(|| trace(&parts, &setting, budget))? {
                copy = arena.append(value.arena());
            }
        }
        copies.push(copy);
    }
    Ok(Expr::copy_of(&arena, copies[expr.root().index()]))
}

/// The sum of `f` over the roots of `p` is the leading coefficient of `f*p'` modulo a monic `p`.
fn trace(
    parts @ [_, t, f]: &[Expr; 3],
    setting: &Setting,
    budget: &Budget,
) -> Result<Option<Expr>> {
    let (mut normalizer, roots) = Normalizer::new(parts.each_ref(), setting, budget.clone())?;
    let (var, mut forms) =
        (normalizer.variable(roots[1])?, [normalizer.form(roots[0])?, normalizer.form(roots[2])?]);
    let generators = Vec::from_iter(forms.iter().flat_map(|form| normalizer.generators_of(form)));
    let is_constant = t.variables().iter().any(|name| setting.constant(name).is_some());
    if is_constant
        || normalizer.atom_holding(&generators, var).is_some()
        || forms[0].denominator.degree(var) > 0
    {
        return Ok(None);
    }
    let field = FormField::new(normalizer, &mut forms, &[])?;
    let (ring, [own, summand]) = (field.polynomials(), &forms);
    let split = |poly: &_| field.split(&field.fractions().whole(Clone::clone(poly)), |v| v == var);
    let p = ring.normal(split(&own.numerator)?)?;
    let slope = ring.derivative(&p, var)?;
    if p.is_constant() || inverse_modulo(&ring, &slope, &p)?.is_none() {
        return Ok(None);
    }
    let Some(inverse) =
        inverse_modulo(&ring, &ring.div_rem(&split(&summand.denominator)?, &p)?.1, &p)?
    else {
        let f = f.arena().excerpt(f.root());
        return Err(Error::undefined(format!(
            "`{f}` has a pole at a root that `rootsum` adds it over"
        )));
    };
    let top = ring.div_rem(&ring.mul(&split(&summand.numerator)?, &slope)?, &p)?.1;
    let rest =
        ring.div_rem(&ring.mul(&top, &inverse)?, &p)?.1.coefficient_of(var, p.degree(var) - 1);
    let value = field.export_fraction(&field.join(&rest)?, false)?.to_expr();
    // Where the degree falls there are fewer roots, so the leading coefficient stays as a divisor.
    let lead = own.numerator.leading_in(var);
    if lead.is_constant() {
        return Ok(Some(value));
    }
    let lead = field.export_fraction(&field.fractions().whole(lead), false)?.to_expr();
    Ok(Some(value * &lead / &lead))
}
