//! An expression, with the few ways to build it and take it apart that `ringfold.Expr` needs.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use pyo3::prelude::*;
use ringfold::request::Failure;
use ringfold::{Expr, Node, Number};
use serde_json::Value;

use crate::error::{Outcome, guarded, raised};

#[pyclass(frozen, eq, hash, from_py_object, module = "ringfold._native")]
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term(pub Expr);

#[derive(IntoPyObject)]
enum Label {
    Number((BigInt, BigInt)),
    Name(String),
}

/// A kind of node, its number or name, and the places of its children among the earlier nodes.
type Flat = (&'static str, Label, Vec<usize>);

/// Work in proportion to the size of a term, which needs no worker.
fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> Outcome<T> + Send) -> PyResult<T> {
    raised(py, py.detach(|| guarded(work)))
}

#[pymethods]
impl Term {
    #[staticmethod]
    fn integer(value: BigInt) -> Self {
        Self(Number::from(&value).into())
    }

    #[staticmethod]
    fn decimal(py: Python<'_>, text: &str) -> PyResult<Self> {
        detached(py, || Ok(Self(Expr::from_tree(text.parse()?, Node::Number))))
    }

    #[staticmethod]
    fn var(name: &str) -> Self {
        Self(Expr::var(name))
    }

    #[staticmethod]
    fn call(py: Python<'_>, name: &str, arguments: Vec<Self>) -> PyResult<Self> {
        detached(py, || Ok(Self(Expr::call(name, arguments.into_iter().map(|term| term.0)))))
    }

    /// Reads what `text` wrote in infix.
    #[staticmethod]
    fn parse(py: Python<'_>, text: &str) -> PyResult<Self> {
        detached(py, || Ok(Self(text.parse()?)))
    }

    /// Applies each operator and its right operand in turn, in time linear in the result.
    fn chain(&self, py: Python<'_>, steps: Vec<(char, Self)>) -> PyResult<Self> {
        let step = |left: Expr, (operator, Self(right))| match operator {
            '+' => Ok(left + right),
            '-' => Ok(left - right),
            '*' => Ok(left * right),
            '/' => Ok(left / right),
            '^' => Ok(left.pow(right)),
            _ => Err(Failure::usage(format!("`{operator}` is no operator"))),
        };
        detached(py, || steps.into_iter().try_fold(self.0.clone(), step).map(Self))
    }

    fn negated(&self) -> Self {
        Self(-&self.0)
    }

    fn replace(&self, py: Python<'_>, values: BTreeMap<String, Self>) -> PyResult<Self> {
        detached(py, || Ok(Self(self.0.replace(|name| values.get(name).map(|term| &term.0)))))
    }

    fn size(&self) -> u64 {
        self.0.size()
    }

    fn variables(&self) -> Vec<&str> {
        self.0.variables()
    }

    /// Each distinct subterm, children first.
    fn nodes(&self, py: Python<'_>) -> PyResult<Vec<Flat>> {
        let mut nodes = Vec::new();
        let push = |node| {
            nodes.push(flat(node));
            nodes.len() - 1
        };
        detached(py, || Ok(self.0.fold(push)))?;
        Ok(nodes)
    }

    /// The text in `infix`, `sexpr` or `latex`.
    fn text(&self, py: Python<'_>, syntax: &str) -> PyResult<String> {
        detached(py, || {
            // Shared subterms are written out, and serde refuses a text that this makes endless.
            let stored = serde_json::to_value(&self.0);
            match (stored.map_err(|cause| Failure::new("limit", cause.to_string()))?, syntax) {
                (_, "sexpr") => Ok(self.0.to_sexpr()),
                (_, "latex") => Ok(self.0.to_latex()),
                (Value::String(infix), "infix") => Ok(infix),
                _ => Err(Failure::usage(format!("`{syntax}` is no syntax"))),
            }
        })
    }

    fn python(&self, py: Python<'_>, name: &str) -> PyResult<String> {
        detached(py, || Ok(self.0.to_python(name)))
    }

    fn rust(&self, py: Python<'_>, name: &str) -> PyResult<String> {
        detached(py, || Ok(self.0.to_rust(name)))
    }
}

fn flat(node: Node<'_, usize>) -> Flat {
    let operator = |sign: &str, children| ("operator", Label::Name(sign.into()), children);
    match node {
        Node::Number(number) => {
            ("number", Label::Number(BigRational::from(&number).into_raw()), Vec::new())
        }
        Node::Variable(name) => ("variable", Label::Name(name.into()), Vec::new()),
        Node::Call(name, arguments) => ("call", Label::Name(name.into()), arguments),
        Node::Neg(a) => operator("neg", vec![a]),
        Node::Add(a, b) => operator("+", vec![a, b]),
        Node::Sub(a, b) => operator("-", vec![a, b]),
        Node::Mul(a, b) => operator("*", vec![a, b]),
        Node::Div(a, b) => operator("/", vec![a, b]),
        Node::Pow(a, b) => operator("^", vec![a, b]),
    }
}
