//! Takes a limit, finds the rule behind a sequence, and counts partitions with the series ring.

use ringfold::algebra::{Budget, Integers, Ring, SeriesRing};
use ringfold::{Engine, Expr, Point};

fn main() -> Result<(), ringfold::Error> {
    let engine = Engine::new();

    // A limit is the constant term, however much cancels before it.
    let quotient = engine.series(&"(sin(tan(x)) - tan(sin(x)))/x^7".parse()?, 0, 1)?;
    println!("the limit is {}", quotient.truncated);
    println!("and it is approached as {}", quotient.to_order(5)?);
    println!("(1 + 1/n)^n = {}", engine.series(&"(1 + 1/n)^n".parse()?, Point::Infinity, 3)?);

    // From the first Pell numbers to their generating function, their recurrence and a far term.
    let fraction = engine.guess(&[0, 1, 2, 5, 12, 29, 70].map(Expr::from))?.to_expr();
    let recurrence = engine.recurrence(&fraction)?;
    let [c1, c2] = [0, 1].map(|k| &recurrence.coefficients[k]);
    println!("{fraction} has a(n) = {c1}*a(n - 1) + {c2}*a(n - 2)");
    println!("a(100) = {}", engine.coefficient(&fraction, 100)?);

    // Euler's product, in the ring of series over Z.
    let ring = SeriesRing::new(Integers, 101, Budget::default());
    let mut product = ring.one();
    for part in 1..=100 {
        let factor = ring.sub(&ring.one(), &ring.pow(&ring.variable(), part)?)?;
        product = ring.div(&product, &factor)?;
    }
    let partitions = ring.coefficient(&product, 100).unwrap_or_default();
    assert_eq!(partitions, 190_569_292.into());
    println!("100 has {partitions} partitions");
    Ok(())
}
