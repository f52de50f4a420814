//! The poles that one expression has and another has not.

use rustc_hash::FxHashSet;

use super::Region;
use crate::budget::Budget;
use crate::error::{Result, defined};
use crate::expr::Expr;
use crate::functions::Function;
use crate::normal::canonical::Polynomial;
use crate::normal::{Judge, Normalizer, Setting, Signs, Zeros, conditions, export, facts};

/// What it may cost to see that one condition with roots or poles always holds.
const ROOTS_SHARE: u64 = 5_000_000;

/// The conditions for the poles that the first of each pair has and the second has not. A function
/// that is only divided by gives none, since the quotient tends to zero at its poles.
pub fn lone_poles(
    pairs: &[[&Expr; 2]],
    setting: &Setting,
    budget: &Budget,
) -> Result<Vec<Polynomial>> {
    let (mut normalizer, roots) =
        Normalizer::for_all(pairs.as_flattened(), setting, budget.clone())?;
    if setting.is_plain() {
        normalizer.keep_large_powers();
    }
    let mut lone = Zeros::new(normalizer.polys());
    for pair in roots.chunks(2) {
        let (mut own, other) = (
            facts::all_divisors(&mut normalizer, &pair[..1])?,
            facts::all_divisors(&mut normalizer, &pair[1..])?,
        );
        let uses = normalizer.arena().uses(pair[0]);
        for divisor in own.clone() {
            let is_wave =
                setting.function_at(normalizer.arena(), divisor).and_then(Function::circular);
            if is_wave.is_some() && uses.get(divisor.index()) == Some(&1) {
                for pole in facts::poles_of(&mut normalizer, divisor) {
                    own.iter().position(|&id| id == pole).map(|place| own.remove(place));
                }
            }
        }
        let shared = FxHashSet::from_iter(other.iter().copied());
        own.retain(|divisor| !shared.contains(divisor));
        if !own.is_empty() {
            facts::lost_zeros(&mut normalizer, &own, &other)?
                .iter()
                .try_for_each(|poly| lone.insert(poly))?;
        }
    }
    let conditions = conditions::zeros_beyond(&normalizer, lone, Zeros::new(normalizer.polys()))?;
    let mut open = Vec::new();
    for condition in export::normal(&normalizer, &conditions, false)? {
        let check = || {
            let by_roots = defined(is_kept_from_zero(&condition, setting, budget))? == Some(true);
            Ok(by_roots
                || defined(is_zero_only_at_poles(&condition, setting, budget))? == Some(true))
        };
        open.extend((budget.attempt(ROOTS_SHARE, check)? != Some(true)).then_some(condition));
    }
    Ok(open)
}

/// Whether a sum of waves could vanish only where they have no value, as `sec(x) - tan(x)` does.
fn is_zero_only_at_poles(
    condition: &Polynomial,
    setting: &Setting,
    budget: &Budget,
) -> Result<bool> {
    let has_poles = |x: &Expr| {
        let function = setting.function_at(x.arena(), x.root());
        function.is_some_and(|f| f.circular().is_some() && !f.is_total())
    };
    if condition.terms().len() < 2 || !condition.generators().any(has_poles) {
        return Ok(false);
    }
    let mut region = Region::new(&condition.to_expr(), setting, budget)?;
    region.is_nonzero(region.root)
}

/// `a + b*sqrt(u)` is never zero if `a^2 - b^2*u` is not, or if `b` is not and `a/b` lies to the right
/// of the imaginary axis, as the root does.
fn is_kept_from_zero(condition: &Polynomial, setting: &Setting, budget: &Budget) -> Result<bool> {
    let is_root = |x: &&Expr| setting.function_at(x.arena(), x.root()) == Some(Function::Sqrt);
    for root in condition.generators().filter(is_root) {
        if condition.degree(root) != Some(1) || condition.coefficient(root, 0).is_zero() {
            continue;
        }
        let [a, b] = [0, 1].map(|exponent| condition.coefficient(root, exponent).to_expr());
        let radicand = Expr::copy_of(root.arena(), root.arena().children(root.root())[0]);
        let never_vanishes = |term: &Expr| Judge::new(term, setting, budget)?.never_vanishes();
        if never_vanishes(&(a.pow(2) - b.pow(2) * radicand))?
            || never_vanishes(&b)?
                && Judge::new(&(a / &b), setting, budget)?.properties()?.re == Signs::POSITIVE
        {
            return Ok(true);
        }
    }
    Ok(false)
}
