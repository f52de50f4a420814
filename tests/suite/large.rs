//! The methods that only long input reaches, through the engine.

use ringfold::{Engine, ErrorKind, Expr, MonomialOrder, Result};

fn engine(domain: &str) -> Result<Engine> {
    Ok(Engine::new().with_domain(domain.parse()?))
}

fn katsura(n: i32) -> Result<Vec<Expr>> {
    let sum = |terms: Vec<String>| terms.join(" + ");
    let square =
        |m: i32| sum((m - n..=n).map(|k| format!("x{}*x{}", k.abs(), (m - k).abs())).collect());
    let linear = sum((-n..=n).map(|k| format!("x{}", k.abs())).collect()) + " - 1";
    (0..n)
        .map(|m| format!("{} - x{m}", square(m)))
        .chain([linear])
        .map(|text| text.parse())
        .collect()
}

#[test]
fn a_long_substitution_is_the_normal_form_of_the_substituted_expression() -> Result<()> {
    let terms =
        |y: &str| (0..20).map(|k| format!("{}*x^{k}*{y}^{}", k * k - 7, k % 3)).collect::<Vec<_>>();
    for domain in ["Q", "Q(i)", "GF(7)", "GF(101)", "Z/25"] {
        let engine = engine(domain)?;
        for (y, [u, v]) in [
            ("2", ["x + 1", "0"]),
            ("2", ["x^2/3 - I", "0"]),
            ("y", ["y - x/2", "x + z"]),
            ("2", ["-2/3", "0"]),
            ("y", ["y/2 + x", "3/4"]),
        ] {
            let expr: Expr = format!("({})/4", terms(y).join(" + ")).parse()?;
            let values = [("x", u.parse()?), ("y", v.parse()?)];
            let expected = engine.normalize(&expr.substitute(&values))?.fraction;
            assert_eq!(engine.substitute(&expr, &values)?.fraction, expected, "{domain} {u}");
        }
    }
    Ok(())
}

#[test]
fn a_long_division_modulo_a_composite_is_quick() -> Result<()> {
    let engine = engine("Z/18446744073709551616")?.with_budget(500_000_000);
    let poly = |degree: i64| -> Expr {
        (0..=degree).map(|k| Expr::var("x").pow(k) * (2 * k * k * k + 3)).sum()
    };
    let parts = [poly(3000), poly(2500), poly(2499)];
    let found = engine.divide(&(&parts[0] * &parts[1] + &parts[2]), &parts[1])?;
    assert_eq!(found[0], engine.normalize(&parts[0])?.fraction);
    assert_eq!(found[1], engine.normalize(&parts[2])?.fraction);
    Ok(())
}

#[test]
fn normal_forms_under_many_relations_are_lexicographic() -> Result<()> {
    let system = katsura(4)?;
    for domain in ["Q", "GF(32003)"] {
        let engine = engine(domain)?;
        let basis = engine.groebner(&system, MonomialOrder::Lex)?;
        assert_eq!((basis.len(), basis[0].total_degree()), (5, Some(16)));
        let related = system
            .iter()
            .fold(engine.clone(), |all, zero| all.assuming(zero.clone(), Expr::from(0)));
        // The last member rewrites the first variable in the last.
        let (first, member) = (Expr::var("x0"), basis[4].to_expr());
        assert_eq!(
            related.normalize(&first)?.fraction,
            engine.normalize(&(first - &member))?.fraction
        );
        assert!(related.equal(&member, &Expr::from(0))?.is_equal());
    }
    Ok(())
}

#[test]
fn a_groebner_basis_needs_a_field_and_polynomials() -> Result<()> {
    for (domain, text) in [("Z", "x"), ("Z/6", "x"), ("Q", "1/x"), ("Q", "f(x) - 1")] {
        let fault = engine(domain)?.groebner([&text.parse()?], MonomialOrder::GradedReverseLex);
        assert_eq!(fault.unwrap_err().kind(), ErrorKind::Undefined, "{domain} {text}");
    }
    Ok(())
}

#[test]
fn a_long_polynomial_has_a_value_at_a_number() -> Result<()> {
    let terms = (0..20_000).map(|k| Expr::var("x").pow(k));
    let value = Engine::new().substitute(&terms.sum(), &[("x", 1_000_000.into())])?;
    assert_eq!(value.to_string(), format!("1{}", "000001".repeat(19_999)));
    Ok(())
}
