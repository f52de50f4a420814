"""The e-graph."""

import pytest

import ringfold as rf
from ringfold import Expr


def test_rules_and_facts_meet_and_the_proof_verifies():
    rule = "len(cat(?a, ?b)) => len(?a) + len(?b)"
    facts = [("w", "cat(u, v)"), ("len(u)", 3), ("len(v) - len(u)", 1)]
    graph = rf.Graph(rule_text=rule, explain=True)
    for a, b in facts:
        graph.assert_equal(a, b)
    assert not graph.are_equal("len(w)", 7) and graph.explain("len(w)", 7) is None
    assert graph.saturate().stop == "saturated"
    assert graph.extract("len(w)") == graph.canonical("len(w)") == 7
    assumed = [f"{a} = {b}" for a, b in facts]
    assert rf.verify(graph.explain("len(w)", 7), rule_text=rule, assume=assumed)


def test_a_contradiction_lasts_until_its_scope_ends():
    graph = rf.Graph(assume="x = 1")
    with pytest.raises(rf.UndefinedError), graph.scope():
        graph.assert_equal("x", 2)
        graph.saturate()
    assert graph.are_equal("x + 1", 2)
    with pytest.raises(rf.UsageError):
        graph.pop()


def test_search_and_shared_extraction():
    graph = rf.Graph(input="latex")
    graph.add(r"\sin(a + b)", r"\cos c")
    assert graph.search("sin(?t)") == [(Expr("sin(a + b)"), {"?t": Expr("a + b")})]
    first, second = graph.extract_all(["a + b", "(b + a)c"])
    assert second in (first * "c", "c" * first)
