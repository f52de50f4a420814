//! A small compiler pass on a graph of one's own: value numbering modulo algebra.
//!
//! It finds the loads that read the same address, uses what a branch has tested, and writes the
//! outputs of a block so that they share their work.

use ringfold::{Engine, Expr, Operations, Result};

const MEMORY: &str = "forward: load(store(?m, ?p, ?v), ?p) => ?v
                      skip:    load(store(?m, ?p, ?v), ?q) => load(?m, ?q) if ?p != ?q";

const BLOCK: [(&str, &str); 6] = [
    ("row", "base + 8*width*i"),
    ("a", "load(heap, row + 8*j)"),
    ("heap2", "store(heap, row + 8*(j + 1), a*a)"),
    ("b", "load(heap2, base + 8*(width*i + j))"),
    ("c", "load(heap2, 8 + row + 8*j)"),
    ("d", "load(heap, base + 8*j)"),
];

fn main() -> Result<()> {
    let mut graph = Engine::new().with_rules(MEMORY.parse()?).with_proofs(true).graph()?;
    for (name, value) in BLOCK {
        let (name, value) = (graph.add(&Expr::var(name))?, graph.add(&value.parse()?)?);
        graph.assert_equal(name, value)?;
    }
    let mut add = |text: &str| graph.add(&text.parse()?);
    let [a, b, d, i, zero] = [add("a")?, add("b")?, add("d")?, add("i")?, add("0")?];
    let outputs = [add("(a + b)*c - 2*b^3 + a*b*k")?, add("b*k*a + 1")?];
    println!("the rules stop: {}", graph.saturate()?.stop);

    // The store was to the next word, so `b` is `a` again.
    assert!(graph.are_equal(a, b)?);
    println!("{}", graph.explain(b, a)?.expect("they are equal"));

    // Only inside `if i == 0` is `d` too.
    graph.push();
    graph.assert_equal(i, zero)?;
    assert!(graph.are_equal(a, d)?);
    graph.pop();
    assert!(!graph.are_equal(a, d)?);

    println!("{} classes read the first heap", graph.search("load(heap, ?p)")?.len());
    for output in graph.extract_all(&outputs, &Operations)? {
        println!("return {output}");
    }
    Ok(())
}
