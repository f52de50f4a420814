//! Marks answers against a reference, and then groups expressions by their value.

use std::collections::HashMap;

use ringfold::{Expr, Fraction, Verdict};

fn main() -> Result<(), ringfold::Error> {
    let reference: Expr = "(x + 1)^2".parse()?;
    let answers = ["x^2 + 2x + 1", "(x + 1)^3/(x + 1)", "x^2 + 1", "sqrt((x + 1)^4)"];
    for answer in answers {
        match ringfold::equal(&reference, &answer.parse()?)? {
            Verdict::Equal { conditions, .. } => {
                println!("{answer}: right");
                conditions.iter().for_each(|zero| println!("  except where {zero} = 0"));
            }
            Verdict::Different { witness: Some(point), .. } => {
                println!("{answer}: wrong at {point}")
            }
            Verdict::Unknown { reason, .. } => println!("{answer}: undecided, as {reason}"),
            verdict => println!("{answer}: {verdict}"),
        }
    }

    // To compare many expressions, normalize each once and use the canonical form as a key.
    let mut groups: HashMap<Fraction, Vec<&str>> = HashMap::new();
    for answer in answers {
        groups.entry(ringfold::normalize(&answer.parse()?)?.fraction).or_default().push(answer);
    }
    let right = &groups[&ringfold::normalize(&reference)?.fraction];
    assert_eq!(right[..], answers[..2]);
    println!("{} distinct forms; equal to the reference: {right:?}", groups.len());
    Ok(())
}
