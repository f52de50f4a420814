//! Simplifies a tree type that ringfold knows nothing about, with no text in between.

use ringfold::{Expr, Node, Number};

#[derive(Clone, Debug, PartialEq)]
enum Formula {
    Constant(Number),
    Input(String),
    Binary(char, Box<Formula>, Box<Formula>),
    Apply(String, Vec<Formula>),
}

fn binary(op: char, a: Formula, b: Formula) -> Formula {
    Formula::Binary(op, Box::new(a), Box::new(b))
}

fn to_expr(formula: &Formula) -> Expr {
    Expr::from_tree(formula, |formula| match formula {
        Formula::Constant(number) => Node::Number(number.clone()),
        Formula::Input(name) => Node::Variable(name),
        Formula::Binary('+', a, b) => Node::Add(&**a, &**b),
        Formula::Binary('-', a, b) => Node::Sub(&**a, &**b),
        Formula::Binary('*', a, b) => Node::Mul(&**a, &**b),
        Formula::Binary('/', a, b) => Node::Div(&**a, &**b),
        Formula::Binary(_, a, b) => Node::Pow(&**a, &**b),
        Formula::Apply(name, arguments) => Node::Call(name, arguments.iter().collect()),
    })
}

fn from_expr(expr: &Expr) -> Formula {
    expr.fold(|node| match node {
        Node::Number(number) => Formula::Constant(number),
        Node::Variable(name) => Formula::Input(name.into()),
        Node::Neg(a) => binary('-', Formula::Constant(0.into()), a),
        Node::Add(a, b) => binary('+', a, b),
        Node::Sub(a, b) => binary('-', a, b),
        Node::Mul(a, b) => binary('*', a, b),
        Node::Div(a, b) => binary('/', a, b),
        Node::Pow(a, b) => binary('^', a, b),
        Node::Call(name, arguments) => Formula::Apply(name.into(), arguments),
    })
}

fn main() -> Result<(), ringfold::Error> {
    // (mass*lookup(t) + mass*lookup(t))/mass
    let mass = Formula::Input("body.mass".into());
    let lookup = Formula::Apply("lookup".into(), vec![Formula::Input("t".into())]);
    let force = binary('*', mass.clone(), lookup.clone());
    let formula = binary('/', binary('+', force.clone(), force), mass);

    let simplified = ringfold::simplify(&to_expr(&formula))?;
    let result = from_expr(&simplified.expr);
    assert_eq!(result, binary('*', Formula::Constant(2.into()), lookup));

    println!("{result:?}");
    for condition in &simplified.conditions {
        println!("where {condition} is not zero");
    }
    Ok(())
}
