//! The binary, as a user runs it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::common::{parse, point, value};
use num_traits::Zero;
use serde_json::{Value, json};

const BINARY: &str = env!("CARGO_BIN_EXE_ringfold");

/// The exit status, standard output and standard error.
fn run(args: &[&str], input: impl Into<Vec<u8>>) -> (i32, String, String) {
    let output = assert_cmd::Command::new(BINARY).args(args).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn batch(input: impl Into<Vec<u8>>) -> Vec<Value> {
    let (status, out, _) = run(&["batch", "--threads", "3"], input);
    assert_eq!(status, 0);
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn scratch_file(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, bytes).unwrap();
    path
}

/// Expressions are compared by their exact value, reduced if there is a modulus.
fn matches(wanted: &Value, got: &Value, modulus: Option<u64>) -> bool {
    match (wanted, got) {
        _ if wanted == got => true,
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| matches(a, b, modulus))
        }
        (Value::Object(a), _) => a.iter().all(|(key, a)| matches(a, &got[key], modulus)),
        (Value::String(a), Value::String(b)) => (0..8).all(|number| {
            let difference = value(&(parse(a) - parse(b)), &point(number, 1 << 40)).unwrap();
            modulus.map_or(difference.is_zero(), |m| (difference.numer() % m).is_zero())
        }),
        _ => false,
    }
}

#[test]
fn worked_cases() {
    let lines = [
        include_str!("../cases/core.jsonl"),
        include_str!("../cases/algebra.jsonl"),
        include_str!("../cases/rules.jsonl"),
        include_str!("../cases/graph.jsonl"),
    ]
    .into_iter()
    .flat_map(str::lines);
    let cases: Vec<Value> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    let replies =
        batch(cases.iter().map(|case| format!("{}\n", case["request"])).collect::<String>());
    assert_eq!(replies.len(), cases.len());
    for (case, reply) in cases.iter().zip(&replies) {
        let domain = case["request"]["domain"].as_str().unwrap_or_default();
        let modulus = domain.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok();
        for (field, wanted) in case["expect"].as_object().unwrap() {
            let holds = match (field.as_str(), wanted) {
                ("or_error", _) => reply["error"].is_null() || reply["error"]["kind"] == *wanted,
                ("error", _) => reply["error"]["kind"] == *wanted,
                ("max_size", _) => {
                    Some(parse(reply["result"].as_str().unwrap()).size()) <= wanted.as_u64()
                }
                ("result_not", _) => reply["result"].is_string() && reply["result"] != *wanted,
                ("factors" | "conditions" | "roots" | "terms", Value::Array(wanted)) => {
                    let got = reply[field].as_array().unwrap();
                    got.len() == wanted.len()
                        && wanted.iter().all(|w| got.iter().any(|g| matches(w, g, modulus)))
                }
                _ => matches(wanted, &reply[field], modulus),
            };
            assert!(holds, "{}: {field} should be {wanted} in {reply}", case["id"]);
        }
    }
}

#[test]
fn results_notes_and_exit_statuses() {
    let cases: [(&[&str], _, _, _); _] = [
        (&["simplify", "(x^2-1)/(x-1)"], 0, "x + 1\n", "where x - 1 != 0\n"),
        (&["normalize", "-x/2", "--domain", "Q"], 0, "-1/2*x\n", ""),
        (&["normalize", "--vars=y,x", "--x + y", "--stats"], 0, "y + x\n", "read "),
        (&["diff", "x(1 + y)", "--var=x"], 0, "y + 1\n", ""),
        (&["normalize", "x/x", "--conditions", "false"], 0, "1\n", ""),
        (&["normalize", "(+ x x)", "--input", "sexpr", "--output", "sexpr"], 0, "(* 2 x)\n", ""),
        (&["gcd", "-h^2", "-h", "--method", "prs"], 0, "h\n", ""),
        (&["equal", "x(y+1)", "x*y + x"], 0, "equal\n", ""),
        (&["equal", "x", "x^2"], 1, "different\n", "at x = "),
        (&["equal", "besselj(0, x)", "besselj(0, -x)"], 3, "unknown\n", "the difference holds"),
        (
            &["equal", "x", "1 + * 2"],
            2,
            "",
            "argument 2, line 1, column 5: expected a number, a name or `(`, found `*`\n  1 + * 2\n      ^\n",
        ),
        (&["simplify", "x", "+", "y"], 2, "", "`operations`, not 3 arguments"),
        (&["gcd", "x", "x", "--jsno"], 2, "", "--json"),
        (&["simplify", "@no/such/file"], 2, "", "error (io): no/such/file"),
        (&["simplify", "x", "--rules", "rnig"], 2, "", "no rule pack `rnig`"),
    ];
    for (args, status, out, note) in cases {
        let got = run(args, "");
        assert_eq!((got.0, got.1.as_str()), (status, out), "{args:?}: {}", got.2);
        assert!(got.2.contains(note) && got.2.is_empty() == note.is_empty(), "{args:?}: {}", got.2);
    }
}

#[test]
fn several_expressions_share_operations() {
    let request =
        json!({"op": "simplify", "args": ["a*x + b*x", "(b + a)/y"], "cost": "operations"});
    let with = |field: &str, value: Value| {
        let mut request = request.clone();
        request[field] = value;
        format!("{request}\n")
    };
    let lines =
        [("assignments", true.into()), ("output", "python".into()), ("explain", true.into())];
    let replies = batch(lines.map(|(field, value)| with(field, value)).concat());
    assert_eq!(replies[0]["result"], json!(["x*t1", "t1/y"]));
    assert_eq!(replies[0]["assignments"], json!([["t1", "a + b"]]));
    assert_eq!(replies[0]["operations"]["additions"], 1);
    assert_eq!(
        replies[1]["result"],
        "def f(a, b, x, y):\n    t1 = a + b\n    return [x * t1, t1 / y]"
    );
    assert_eq!(replies[2]["error"]["kind"], "usage");
}

#[test]
fn a_second_rule_text_adds_to_the_first() {
    let [first, second] = ["f(?a) => ?a + 1", "g(?a) => 2*?a"].map(|rule| ["--rule-text", rule]);
    let equal = |options: &[&str]| run(&[&["equal", "f(g(x))", "2*x + 1"], options].concat(), "").0;
    assert_eq!(equal(&[first, second].concat()), 0);
    assert!(equal(&first) != 0 && equal(&second) != 0);
}

#[test]
fn both_json_forms_of_a_graph_give_the_same_costs() {
    let (text, prices) = ("-f(x)*y + f(x)/z", [("f", 7), ("/", 3)]);
    let args = ["saturate", text, "--prices", "f=7,/=3", "--iterations", "2", "--graph", "json"];
    let printed: Value = serde_json::from_str(&run(&args, "").1).unwrap();
    let engine = ringfold::Engine::new().with_prices(prices).with_iteration_limit(2);
    let stored = serde_json::to_value(engine.saturate(&parse(text)).unwrap().graph).unwrap();
    let mut costs = Vec::new();
    for (class, nodes) in stored["classes"].as_array().unwrap().iter().enumerate() {
        for (at, node) in nodes.as_array().unwrap().iter().enumerate() {
            let twin = &printed["nodes"][format!("{class}.{at}")];
            assert_eq!(
                (&twin["op"], twin["cost"].as_f64()),
                (&node["label"], node["cost"].as_f64())
            );
            costs.push(node["cost"].as_u64().unwrap());
        }
    }
    assert_eq!(costs.len(), printed["nodes"].as_object().unwrap().len());
    assert!([0, 1, 3, 7].iter().all(|cost| costs.contains(cost)), "{costs:?}");
}

#[test]
fn a_long_label_is_shortened_for_graphviz() {
    let text = format!("x + {}", "7".repeat(20_000));
    let (status, dot, _) = run(&["saturate", &text, "--iterations", "0", "--graph", "dot"], "");
    assert!(status == 0 && dot.contains("777... (20000 characters)"), "{dot:.500}");
    assert!(dot.lines().all(|line| line.len() < 200));
}

#[test]
fn json_is_the_batch_reply_even_for_errors() {
    let reply = |args: &[&str]| serde_json::from_str::<Value>(&run(args, "").1).unwrap();
    let expected = json!({"result": "(x + 1)/2", "numerator": "x + 1", "denominator": "2", "conditions": ["x - 1"]});
    assert_eq!(reply(&["normalize", "(x^2-1)/(2*x-2)", "--json"]), expected);
    assert_eq!(
        reply(&["normalize", "x +", "--json"])["error"]["position"],
        json!({"argument": 0, "line": 1, "column": 4})
    );
    assert_eq!(reply(&["transmute", "x", "--json"])["error"]["kind"], "usage");
}

#[test]
fn files_are_read_in_the_encodings_that_editors_write() {
    let utf16 = |text: &str| -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    for bytes in [
        "2×x²".into(),
        "\u{feff}2×x²\r\n".into(),
        utf16("2×x²\r\n"),
        utf16("2×x²")[2..].into(),
        b"2\xd7x\xb2\n".to_vec(),
    ] {
        assert_eq!(run(&["normalize", "-"], bytes.clone()).1, "2*x^2\n");
        assert_eq!(
            run(&["normalize", &format!("@{}", scratch_file("expression.txt", bytes))], "").1,
            "2*x^2\n"
        );
    }
    assert_eq!(
        batch(utf16("{\"op\": \"simplify\", \"args\": [\"α+α\"]}\r\n\r\n"))[0]["result"],
        "2*α"
    );

    assert_eq!(batch("{\"op\": \"gcd\", \"args\": [\"4\", \"6\"]}\r".repeat(2)).len(), 2);

    let rules = scratch_file("false.rules", utf16("# mine\r\nhalf: ?a/2 => ?a\r\n"));
    let (status, _, note) = run(&["simplify", "x", "--rules", &format!("ring,{rules}")], "");
    assert!(
        status == 2 && note.contains("false.rules, line 2, column 7: the rule `half` is false"),
        "{note}"
    );
}

#[test]
fn a_bad_line_gets_an_error_and_the_rest_go_on() {
    let file = scratch_file("unread.txt", "x");
    let bad = [
        ("not json".to_owned(), "usage"),
        ("[1]".to_owned(), "usage"),
        (json!({"op": "simplify", "args": ["x"], "domian": "Q"}).to_string(), "usage"),
        (json!({"op": "simplify", "args": [1]}).to_string(), "usage"),
        (json!({"op": "simplify", "args": ["x"], "rules": [file]}).to_string(), "usage"),
        (json!({"op": "simplify", "args": [format!("@{file}")]}).to_string(), "syntax"),
        (json!({"op": "normalize", "args": ["(x+y)^99"], "budget": "5000"}).to_string(), "limit"),
    ];
    for (line, kind) in bad {
        let replies = batch(format!("{line}\n\n{}", json!({"op": "normalize", "args": ["x+x"]})));
        assert_eq!(
            (&replies[0]["error"]["kind"], &replies[1]["result"]),
            (&json!(kind), &json!("2*x")),
            "{line}"
        );
    }
}

#[test]
fn replies_keep_their_order_and_ids() {
    let request = |id: u64| json!({"id": [id], "op": if id.is_multiple_of(5) { "none" } else { "normalize" }, "args": [format!("(x+y+1)^{}", id * 7 % 30)]});
    let replies = batch((0..60).map(|id| format!("{}\n", request(id))).collect::<String>());
    assert_eq!(
        replies.iter().map(|reply| reply["id"][0].as_u64().unwrap()).collect::<Vec<_>>(),
        (0..60).collect::<Vec<_>>()
    );
}

#[test]
fn a_reply_comes_before_the_next_request_is_sent() {
    let mut child = Command::new(BINARY)
        .arg("batch")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut requests, mut replies) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for n in 1..4 {
        writeln!(requests, "{}", json!({"op": "gcd", "args": [n.to_string(), "0"]})).unwrap();
        assert_eq!(replies.next().unwrap().unwrap(), json!({"result": n.to_string()}).to_string());
    }
    drop(requests);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_timeout_stops_a_job_and_the_batch_goes_on() {
    let endless =
        json!({"op": "factor", "args": ["x^30000 + x + 1"], "budget": "1000000000000000"});
    let input = format!("{endless}\n{}", json!({"op": "gcd", "args": ["4", "6"], "timeout": 1000}));
    let out = run(&["batch", "--timeout", "0.1"], input).1;
    assert!(out.contains("`timeout`") && out.ends_with("{\"result\":\"2\"}\n"), "{out}");

    // Input that never comes is no work, but it takes time.
    let mut command = Command::new(BINARY);
    command
        .args(["normalize", "-", "--timeout", "0.05"])
        .stdin(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let _open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn a_closed_pipe_is_no_error_and_a_full_disk_is_one() {
    let large = || {
        let mut command = Command::new(BINARY);
        command.args(["normalize", "(x + y)^1500"]).stderr(Stdio::piped());
        command
    };
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let closed = large().stdout(writer).output().unwrap();
    assert_eq!((closed.status.code(), closed.stderr.len()), (Some(0), 0));
    if cfg!(target_os = "linux") {
        let full = large().stdout(std::fs::File::create("/dev/full").unwrap()).output().unwrap();
        assert_eq!(full.status.code(), Some(2));
        assert!(full.stderr.starts_with(b"error (io): standard output"));
    }
}

#[test]
fn completions_offer_ops_and_options() {
    let script = run(&["completions", "fish"], "").1;
    assert!(["\"simplify\"", "\"batch\"", "-l domain"].iter().all(|word| script.contains(word)));
}

#[test]
fn an_op_has_a_help_of_its_own() {
    for args in [&["series", "--help"][..], &["series", "-h"], &["--help", "series", "1/x"]] {
        let (status, help, _) = run(args, "");
        let wanted = ["one expression", "Example: ringfold series", "--order", "--domain"];
        assert!(status == 0 && wanted.iter().all(|part| help.contains(part)), "{help}");
        assert!(help.contains("The degree of the O-term") && !help.contains("for diff"), "{help}");
        assert!(!help.contains("--effort") && !help.contains("ringfold gcd"), "{help}");
        assert_eq!(run(&["prompt"], "help series").1, help);
    }
}

#[test]
fn a_number_in_the_wrong_form_is_named() {
    let cases = [
        ("order", "3.0", "order: expected a whole number with no point or exponent, not `3.0`"),
        ("budget", "-1", "budget: expected no minus sign, not `-1`"),
        ("order", "99999999999999999999", "order: expected a smaller number"),
    ];
    for (field, value, message) in cases {
        let reply = &batch(format!(r#"{{"op": "series", "args": ["x"], "{field}": {value}}}"#))[0];
        assert!(reply["error"]["message"].as_str().unwrap().contains(message), "{reply}");
    }
}

#[test]
fn the_prompt_reads_latex() {
    let lines = [
        (r"set --input latex", ""),
        (r"p = \frac{x^2 - 1}{x - 1}", "x + 1\n"),
        (r"equal 2\,\mathit{ans}, \sqrt4 (x + 1)", "equal\n"),
        (r"limit \frac{p}{2x} --at \infty", "1/2\n"),
        (r"limit y^2 --var y --at p", "x^2 + 2*x + 1\n"),
        (r"interpolate 0=\alpha 1=\alpha", "alpha\n"),
    ];
    let (_, shown, notes) = run(&["prompt"], lines.map(|line| line.0).join("\n"));
    assert_eq!(shown, lines.map(|line| line.1).concat(), "{notes}");
}
