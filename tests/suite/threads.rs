//! Answers, and the budgets at which they turn into limits, do not depend on the threads.

use ringfold::{Engine, Error, ErrorKind, GcdMethod};

type Job = fn(&Engine) -> Result<String, Error>;

fn expand(engine: &Engine, text: &str) -> Result<String, Error> {
    Ok(engine.normalize(&text.parse()?)?.to_string())
}

fn gcd(engine: &Engine, [shared, a, b]: [&str; 3]) -> Result<String, Error> {
    let texts = [a, b].map(|own| format!("({shared})*({own})"));
    Ok(engine.gcd(&engine.parse_all(&[&texts[0], &texts[1]])?)?.to_string())
}

const MULTIVARIATE: [&str; 3] =
    ["(w + 2x - 3y + z + 1)^7 + 1", "(w - x + y + 5z + 2)^6 - 2", "(3w + x + y - z - 1)^6 + 3"];

/// Each is large enough for threads to share it.
const JOBS: [Job; 5] = [
    |engine| expand(engine, "(1 + x + y + z + t)^10*((1 + x + y + z + t)^10 + 1)"),
    |engine| expand(engine, "((1 - x^3000)/(1 - x) + 5)*(7^20*(1 - x^3000)/(1 + x) + 3)"),
    |engine| gcd(&engine.clone().with_gcd_method(GcdMethod::Sparse), MULTIVARIATE),
    |engine| gcd(&engine.clone().with_gcd_method(GcdMethod::Dense), MULTIVARIATE),
    |engine| {
        let parts = ["(1 - x^400)/(1 - x) + 3^90*x^9", "(1 - x^400)/(1 + x) + 2", "x^390 + x + 7"];
        gcd(engine, parts)
    },
];

#[test]
fn any_pool_gives_the_same_answers_and_limits() {
    let pool = |threads| rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let (one, three) = (pool(1), pool(3));
    for (index, job) in JOBS.into_iter().enumerate() {
        // The search closes in on the least budget that is enough.
        let (mut low, mut high) = (0, 1 << 27);
        for _ in 0..6 {
            let budget = (low + high) / 2;
            let engine = Engine::new().with_budget(budget);
            let outcome = one.install(|| job(&engine));
            assert_eq!(three.install(|| job(&engine)), outcome, "job {index} on {budget} units");
            match outcome.map_err(|error| error.kind()) {
                Ok(_) => high = budget,
                Err(ErrorKind::Limit) => low = budget,
                Err(kind) => panic!("job {index} fails with {kind:?}"),
            }
        }
        assert!(0 < low && high < 1 << 27, "job {index} needs {low} to {high} units");
    }
}

#[cfg(feature = "cli")]
#[test]
fn a_batch_answers_in_order_before_its_input_ends() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};

    let replies = ["1", "3"].map(|threads| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ringfold"));
        command.args(["batch", "--threads", threads]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        // More than the batch reads ahead, with a few requests that threads share.
        let writer = std::thread::spawn(move || {
            for id in 0..200 {
                let (n, padding) = (if id % 50 == 0 { 10 } else { 1 }, " ".repeat(10_000));
                let text = format!("(1 + x + y + z + t)^{n}*(x + y + z + t + {id})^{n}{padding}");
                writeln!(input, r#"{{"id": {id}, "op": "normalize", "args": ["{text}"]}}"#)
                    .unwrap();
            }
            input
        });
        let replies: Vec<_> = BufReader::new(output).lines().take(200).flatten().collect();
        drop(writer.join().unwrap());
        assert!(child.wait().unwrap().success());
        replies
    });
    for (id, reply) in replies[0].iter().enumerate() {
        assert!(reply.starts_with(&format!(r#"{{"id":{id},"result":"#)));
    }
    assert!(replies[0].len() == 200 && replies[0] == replies[1]);
}
