"""The ops for rules and proofs."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Unpack

from ._expr import Expr, ExprLike
from ._proof import Step
from ._request import Json, Options, Request, RuleSource, read
from ._results import Result


class CheckedRule(NamedTuple):
    """The verdict on one rule."""

    name: str
    line: int
    verdict: Literal["identity", "removes-pole", "adds-pole", "false", "axiom", "error"]
    message: str
    counterexample: dict[str, Expr] | None


@dataclass(frozen=True)
class Check:
    """The answer of `check`. It is true if no rule is false or malformed."""

    result: Literal["ok", "false"]
    rules: list[CheckedRule]
    redundant: dict[str, list[str]]
    """With `redundant=True`, each rule that others derive, and their names."""

    def __bool__(self) -> bool:
        return self.result == "ok"


class Iteration(NamedTuple):
    """The size of an e-graph after one round of the rules."""

    nodes: int
    classes: int


class RuleUse(NamedTuple):
    """How often a rule matched, was blocked by a guard or a divisor, and changed the graph."""

    name: str
    matches: int
    blocked: int
    merges: int


@dataclass(frozen=True)
class Report:
    """What a run of the rules did."""

    stop: str
    """`saturated`, or the limit that ended it."""
    iterations: list[Iteration]
    """The graph at the start, and after each iteration."""
    rules: list[RuleUse]


def report_of(fields: Json) -> Report:
    iterations = [Iteration(**each) for each in fields["iterations"]]
    return Report(fields["stop"], iterations, [RuleUse(**each) for each in fields["rules"]])


class Saturation(Result):
    """The best term that a run of the rules found."""

    @property
    def report(self) -> Report:
        """What the run did."""
        return report_of(self.fields)

    @property
    def graph(self) -> Any:
        """The e-graph, in the format that `graph` asked for."""
        return self.fields.get("graph")


@dataclass(frozen=True)
class Verification:
    """The answer of `verify`. It is true if every step holds."""

    result: Literal["valid", "invalid"]
    step: int | None
    """The index of the first step that does not."""
    reason: str | None

    def __bool__(self) -> bool:
        return self.result == "valid"


def check(source: RuleSource, *, redundant: bool = False, **options: Unpack[Options]) -> Check:
    """A verdict on each rule of a text, or of the file at a `Path`.

    >>> [rule.verdict for rule in check("?a + ?a => 2*?a \\n ?a/2 => ?a").rules]
    ['identity', 'false']
    """
    text = read(source) if isinstance(source, os.PathLike) else source
    reply = Request(options).run("check", [], rule_text=text, redundant=redundant)

    def checked(rule: Json) -> CheckedRule:
        values = rule["counterexample"]
        point = values and {name: reply.expr(text) for name, text in values.items()}
        return CheckedRule(rule["name"], rule["line"], rule["verdict"], rule["message"], point)

    derived = {rule["name"]: rule["by"] for rule in reply.fields.get("redundant", [])}
    return Check(reply.fields["result"], [checked(rule) for rule in reply.fields["rules"]], derived)


def saturate(
    expr: ExprLike,
    *,
    plain: bool = False,
    iterations: int | None = None,
    nodes: int | None = None,
    prices: Mapping[str, int] | None = None,
    graph: Literal["dot", "json"] | None = None,
    **options: Unpack[Options],
) -> Saturation:
    """Runs the rules in an e-graph, with algebra or, if `plain`, with none.

    >>> run = saturate("f(f(x))", rule_text="f(f(?a)) => ?a")
    >>> str(run), run.report.stop
    ('x', 'saturated')
    """
    limits = {"iterations": iterations, "nodes": nodes}
    return Saturation(
        Request(options).run("saturate", [expr], plain=plain, prices=prices, graph=graph, **limits)
    )


def verify(proof: Iterable[Step], **options: Unpack[Options]) -> Verification:
    """Checks a proof again with no search, under the rules and assumptions that made it.

    >>> verify([Step(Expr("x + x"), "given"), Step(Expr("3*x"), "algebra")]).step
    1
    """
    request = Request(options)
    steps = [
        {
            "expr": request.text(step.expr),
            "by": step.by,
            "substitution": {name: request.text(term) for name, term in step.substitution.items()},
        }
        for step in proof
    ]
    fields = request.run("verify", [], proof=steps).fields
    return Verification(fields["result"], fields.get("step"), fields.get("reason"))
