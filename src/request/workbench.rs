//! The ops for rule files and proofs: `check`, `saturate` and `verify`.

use crate::{
    CheckedRule, EGraphView, Engine, Expr, Proof, RuleVerdict, Saturation, Stage, Step, Stop,
    Verification,
};
use serde_json::{Map, Value, json};

use super::failure::Failure;
use super::fields::{Picture, Request};
use super::options;
use super::reply::Reply;
use crate::proof::stored::{StoredProof, StoredStep};

/// The exit statuses of a failed check, and of one that met a malformed line.
const FAILED: u8 = 1;
const IN_ERROR: u8 = 2;

/// Graphviz takes minutes over a larger picture, which nobody can read.
const MOST_DOT_NODES: usize = 300;

pub fn check(request: &Request, engine: &Engine) -> Result<Reply, Failure> {
    let (mut entries, mut lines, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    let (mut false_rules, mut errors) = (0, 0);
    for (file, text) in request.rule_texts() {
        let checked = engine.check_each_rule(text);
        // A text with no rule that can be read is most likely no rule file.
        if checked.iter().all(|rule| rule.verdict == RuleVerdict::Error) {
            let failure = |error| Failure::in_text(&error, text, Some(file), None);
            engine.check_rules(text).map_err(failure)?;
        }
        for rule in checked {
            false_rules += usize::from(rule.verdict == RuleVerdict::False);
            errors += usize::from(rule.verdict == RuleVerdict::Error);
            lines.push(format!("{file}:{}: {}: {rule}", rule.line, rule.name));
            notes.extend(rule.warnings.iter().map(|warning| format!("warning: {file}, {warning}")));
            entries.push(entry(file, &rule));
        }
    }
    let mut summary = format!("{} checked, {false_rules} false", entries.len());
    summary.extend((errors > 0).then(|| format!(", {errors} in error")));
    let is_ok = false_rules + errors == 0;
    let mut reply = Reply::new(if is_ok { "ok" } else { "false" }).with("rules", entries);
    if request.redundant && is_ok {
        let (rules, _) = options::own_rules(request, engine)?;
        let redundant = engine.clone().with_rules(rules).redundant_rules()?;
        lines.extend(redundant.iter().map(|rule| match &rule.by[..] {
            [] => format!("redundant: {} changes nothing", rule.name),
            by => format!("redundant: {} follows from {}", rule.name, by.join("; ")),
        }));
        let entries = redundant.iter().map(|rule| json!({"name": rule.name, "by": rule.by}));
        reply = reply.with("redundant", Value::from_iter(entries));
    } else if request.redundant {
        notes.push("false rules could derive anything, so none is called redundant".into());
    }
    reply.notes = notes;
    reply.status = if errors > 0 { IN_ERROR } else { FAILED * u8::from(!is_ok) };
    Ok(reply.shown_as(lines).noting(summary))
}

fn entry(file: &str, rule: &CheckedRule) -> Value {
    let mut entry = json!({
        "name": rule.name,
        "verdict": rule.verdict.to_string(),
        "counterexample": rule.counterexample.as_deref().map(|values| named(values, Expr::to_string)),
        "message": rule.to_string(),
        "file": file,
        "line": rule.line,
    });
    if rule.verdict == crate::RuleVerdict::Axiom {
        entry["proved"] = rule.is_proved.into();
    }
    let divisors = Vec::from_iter(rule.divisors.iter().map(ToString::to_string));
    let warnings = Vec::from_iter(rule.warnings.iter().map(ToString::to_string));
    for (field, texts) in [("divisors", divisors), ("warnings", warnings)] {
        if !texts.is_empty() {
            entry[field] = texts.into();
        }
    }
    entry
}

fn named(values: &[(String, Expr)], text: impl Fn(&Expr) -> String) -> Map<String, Value> {
    values.iter().map(|(name, value)| (name.clone(), text(value).into())).collect()
}

/// Adds a proof, if there is one, to a reply and to what a person sees.
pub fn with_proof(reply: Reply, proof: Option<&Proof>, text: impl Fn(&Expr) -> String) -> Reply {
    let Some(proof) = proof else { return reply };
    let entry = |step: &Step| {
        let mut entry = json!({"expr": text(&step.expr), "by": step.by});
        if !step.substitution.is_empty() {
            entry["substitution"] = named(&step.substitution, &text).into();
        }
        if !step.guards.is_empty() {
            entry["guards"] = step.guards.clone().into();
        }
        if step.reversed {
            entry["reversed"] = true.into();
        }
        entry
    };
    let lines = vec![reply.plain_result() + &proof.to_string()];
    reply.with("proof", Value::from_iter(proof.steps.iter().map(entry))).shown_as(lines)
}

pub fn verify(request: &Request, engine: &Engine) -> Result<Reply, Failure> {
    let StoredProof(stored) =
        request.proof.as_ref().ok_or_else(|| Failure::usage("verify needs a `proof`"))?;
    let step = |(index, stored): (usize, &StoredStep<String>)| {
        let parse = |text: &str| request.read(text, &format!("step {index}"), engine);
        let mut step = Step::new(parse(&stored.expr)?, &stored.by);
        for (hole, term) in &stored.substitution.0 {
            step.substitution.push((hole.clone(), parse(term)?));
        }
        Ok(step)
    };
    let proof = stored.iter().enumerate().map(step).collect::<Result<Proof, Failure>>()?;
    let verification = engine.verify(&proof)?;
    let mut reply = Reply::new(verification.to_string());
    if let Verification::Invalid { step, reason, .. } = verification {
        let expr = stored.get(step).map(|step| format!(", `{:.200}`", step.expr));
        reply = reply.noting(format!("step {step}{}: {reason}", expr.unwrap_or_default()));
        reply = reply.with("step", step).with("reason", reason);
        reply.status = FAILED;
    }
    Ok(reply)
}

pub fn saturation(run: &Saturation, request: &Request) -> Reply {
    let best = request.write(&run.best);
    let iterations =
        run.iterations.iter().map(|it| json!({"nodes": it.nodes, "classes": it.classes}));
    let rules = run.rules.iter().map(|rule| {
        json!({"name": rule.name, "matches": rule.matches, "blocked": rule.blocked, "merges": rule.merges})
    });
    let idle = run.rules.iter().filter(|rule| rule.merges == 0);
    let idle = Vec::from_iter(idle.map(|rule| rule.name.as_str()));
    let lines = report(run, &best, &idle);
    let mut reply = Reply::new(best)
        .with("stop", run.stop.to_string())
        .with("iterations", Value::from_iter(iterations))
        .with("rules", Value::from_iter(rules))
        .with("never_fired", idle);
    let note = (run.stop != Stop::Saturated).then(|| format!("not saturated: {}", run.stop));
    let (graph, text) = match request.graph {
        None => return reply.shown_as(lines),
        Some(Picture::Dot) => {
            let dot = run.graph.to_dot(MOST_DOT_NODES, &note.unwrap_or_default());
            (Value::from(dot.as_str()), dot.trim_end().to_owned())
        }
        Some(Picture::Json) => {
            let graph = serialized(&run.graph, note);
            let text = format!("{graph:#}");
            (graph, text)
        }
        Some(Picture::History) => {
            let stages = Value::from_iter(run.history.iter().map(|it| stage(it, request)));
            let text = stages.to_string();
            (stages, text)
        }
    };
    reply.notes = lines;
    reply.with("graph", graph).shown_as(vec![text])
}

fn report(run: &Saturation, best: &str, idle: &[&str]) -> Vec<String> {
    let mut lines = vec![format!("best: {best}"), format!("stop: {}", run.stop)];
    lines.push("iteration    nodes  classes".into());
    let iterations = run.iterations.iter().enumerate();
    lines.extend(iterations.map(|(k, it)| format!("{k:9}{:9}{:9}", it.nodes, it.classes)));
    lines.push("  matches  blocked   merges  rule".into());
    lines.extend(run.rules.iter().filter(|rule| rule.matches > 0).map(|rule| {
        format!("{:9}{:9}{:9}  {}", rule.matches, rule.blocked, rule.merges, rule.name)
    }));
    lines.extend((!idle.is_empty()).then(|| format!("never fired: {}", idle.join(", "))));
    lines
}

fn stage(stage: &Stage, request: &Request) -> Value {
    let name = |[class, at]: [usize; 2]| format!("{class}.{at}");
    let merges = stage.merges.iter().map(|merge| {
        json!({"by": merge.by, "sides": merge.sides, "nodes": merge.nodes.map(|both| both.map(name))})
    });
    let mut entry = serialized(&stage.graph, None);
    entry["best"] = request.write(&stage.best).into();
    entry["added"] = stage.added.iter().copied().map(name).collect();
    entry["merges"] = merges.collect();
    entry
}

/// The format of the crate egraph-serialize, in which a child is any node of its class.
fn serialized(graph: &EGraphView, note: Option<String>) -> Value {
    let (mut nodes, mut class_data) = (Map::new(), Map::new());
    for (class, members) in graph.classes.iter().enumerate() {
        for (at, node) in members.iter().enumerate() {
            let children = Vec::from_iter(node.children.iter().map(|child| format!("{child}.0")));
            let entry = json!({
                "op": node.label,
                "children": children,
                "eclass": class.to_string(),
                "cost": f64::from(node.cost),
                "extracted": node.is_extracted,
            });
            nodes.insert(format!("{class}.{at}"), entry);
        }
        if members.iter().any(|node| node.is_extracted) {
            class_data.insert(class.to_string(), json!({"type": "extracted"}));
        }
    }
    json!({"nodes": nodes, "root_eclasses": ["0"], "class_data": class_data, "note": note})
}
