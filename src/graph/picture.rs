//! An e-graph as plain data, and as Graphviz dot.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::core::EGraph;
use super::extract::symbol;
use super::language::{ENode, Head};
use crate::FxIndexSet;
use crate::expr::NodeId;
use crate::expr::cost::Cost;
use crate::sorting::Arrange;

/// The classes of an e-graph, nearest to the root first. The root is class 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct EGraphView {
    /// The nodes of each class.
    pub classes: Vec<Vec<ENodeView>>,
}

/// One node of an [`EGraphView`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ENodeView {
    /// A number, a name, or an operator. Negation is `neg`.
    pub label: String,
    /// The class of each operand.
    pub children: Vec<usize>,
    /// Whether the node is part of the extracted term.
    pub is_extracted: bool,
    /// Its price, as extraction counts it.
    #[cfg_attr(feature = "serde", serde(default))]
    pub cost: u32,
}

/// For each node of a graph, its class in a view and its place there.
pub(super) type Places = FxHashMap<ENode, [usize; 2]>;

impl EGraphView {
    /// The classes that `root` reaches, with the nodes of its extracted term `best` marked and first.
    pub(crate) fn of(graph: &EGraph, ends: [NodeId; 2], cost: &dyn Cost) -> Self {
        Self::with_places(graph, ends, cost).0
    }

    pub(super) fn with_places(
        graph: &EGraph,
        [root, best]: [NodeId; 2],
        cost: &dyn Cost,
    ) -> (Self, Places) {
        let (arena, egraph) = (graph.forms.normalizer.arena(), &graph.state.classes.egraph);
        let (mut ids, mut marked) = (FxHashMap::default(), FxHashSet::default());
        for term in arena.subterms(&[best], |_| false) {
            let children = arena.children(term).iter().map(|child| ids.get(child).copied());
            let Some(children) = children.collect() else { continue };
            let node = ENode { head: Head::of(arena, term), children };
            ids.extend(egraph.lookup(node.clone()).map(|id| (term, id)));
            marked.insert(node);
        }
        let (mut order, mut classes) =
            (FxIndexSet::from_iter(graph.state.classes.class(root)), Vec::new());
        let mut places = Places::default();
        while let Some(&id) = order.get_index(classes.len()) {
            let mut nodes: Vec<&ENode> = egraph[id].nodes.iter().collect();
            nodes.arrange_by_key(|node| !marked.contains(*node));
            places.extend((0..).zip(&nodes).map(|(at, &node)| (node.clone(), [classes.len(), at])));
            let view = |node: &ENode| ENodeView {
                label: match node.head {
                    Head::Number(number) => {
                        arena.literal(number).map(ToString::to_string).unwrap_or_default()
                    }
                    Head::Variable(name) | Head::Call(name) => arena.name(name).into(),
                    Head::Neg => "neg".into(),
                    Head::Binary(op) => op.symbol().into(),
                    Head::Power(n) => format!("^{}", arena.excerpt(n)),
                },
                children: node.children.iter().map(|&child| order.insert_full(child).0).collect(),
                is_extracted: marked.contains(node),
                cost: cost.price(symbol(graph, node)),
            };
            classes.push(nodes.into_iter().map(view).collect());
        }
        (Self { classes }, places)
    }

    /// The graph in Graphviz's language, with a box for each class and the extracted term filled.
    ///
    /// Past `most_nodes` nodes the rest is left out, and the caption says so. The extracted term
    /// is kept first.
    pub fn to_dot(&self, most_nodes: usize, caption: &str) -> String {
        let all = self.classes.iter().enumerate();
        let mut shown: Vec<(usize, usize)> =
            all.flat_map(|(class, nodes)| (0..nodes.len()).map(move |at| (class, at))).collect();
        let total = shown.len();
        shown.arrange_by_key(|&(class, at)| !self.classes[class][at].is_extracted);
        shown.truncate(most_nodes);
        shown.sort_unstable();
        let mut caption = caption.to_owned();
        if shown.len() < total {
            caption += &format!("\ncut short: {} of {total} nodes are shown", shown.len());
        }

        let mut dot = String::from("digraph egraph {\n  compound=true; fontname=Helvetica\n");
        dot += &format!("  label={}\n  node [fontname=Helvetica]\n", quoted(caption.trim()));
        let mut edges = String::new();
        // Writing to a string cannot fail.
        for nodes in shown.chunk_by(|a, b| a.0 == b.0) {
            let class = nodes[0].0;
            let _ = writeln!(
                dot,
                "  subgraph cluster{class} {{\n    label=\"\"; style=\"dashed,rounded\""
            );
            for &(_, at) in nodes {
                let node = &self.classes[class][at];
                let (fill, line) = match node.is_extracted {
                    true => (", style=filled, fillcolor=gold", "penwidth=2"),
                    false => ("", "color=gray50"),
                };
                let _ = writeln!(
                    dot,
                    "    n{class}_{at} [label={}{fill}]",
                    quoted(&brief(&node.label))
                );
                for (place, &child) in node.children.iter().enumerate() {
                    let port = match (place, node.children.len()) {
                        (0, 2) => ":sw".into(),
                        (1, 2) => ":se".into(),
                        _ => String::new(),
                    };
                    let number =
                        (node.children.len() > 2).then(|| format!(", label={}", place + 1));
                    let target = match shown.binary_search(&(child, 0)) {
                        Ok(_) if child == class => format!("n{child}_0 [{line}"),
                        Ok(_) => format!("n{child}_0 [{line}, lhead=cluster{child}"),
                        Err(_) => format!("more [{line}"),
                    };
                    let number = number.unwrap_or_default();
                    let _ = writeln!(edges, "  n{class}_{at}{port} -> {target}{number}]");
                }
            }
            dot += "  }\n";
        }
        if edges.contains("-> more") {
            dot += "  more [label=\"...\", shape=plaintext]\n";
        }
        dot + &edges + "}\n"
    }
}

/// Graphviz refuses a label of some thousands of characters, and nobody reads one.
fn brief(label: &str) -> String {
    match label.char_indices().nth(60) {
        Some((end, _)) => format!("{}... ({} characters)", &label[..end], label.chars().count()),
        None => label.into(),
    }
}

fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", escaped.replace('\n', "\\n").replace(char::is_control, " "))
}
