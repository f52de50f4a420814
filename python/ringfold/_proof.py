"""Proofs, as chains of equal expressions."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from ._expr import Expr
from ._request import Json, Reply


@dataclass(frozen=True)
class Step:
    """One expression of a proof, and why it equals the one before."""

    expr: Expr
    by: str
    """`given`, `algebra`, `functions`, `assumption`, `premise`, or the name of a rule."""
    substitution: dict[str, Expr] = field(default_factory=dict)
    """The term for each variable of the rule."""
    guards: tuple[str, ...] = ()
    """The guards of the rule, with those terms in them."""
    reversed: bool = False
    """Whether the rule is read from right to left."""


class Proof(tuple[Step, ...]):
    """A sequence of steps, which `verify` checks."""

    def __str__(self) -> str:
        lines = [f"= {step.expr}    by {step.by}" for step in self[1:]]
        return "\n".join([f"  {step.expr}" for step in self[:1]] + lines)

    def _repr_latex_(self) -> str:
        rows = [f"& {step.expr.to_latex()}" for step in self[:1]] + [
            rf"={{}} & {step.expr.to_latex()} && {Expr.var(f'by {step.by}').to_latex()}"
            for step in self[1:]
        ]
        return r"$\begin{aligned} " + r" \\ ".join(rows) + r" \end{aligned}$"


def proof_of(steps: Iterable[Json] | None, reply: Reply) -> Proof | None:
    def step(stored: Json) -> Step:
        terms = dict(stored.get("substitution", ()))
        return Step(
            reply.expr(stored["expr"]),
            stored["by"],
            {name: reply.expr(text) for name, text in terms.items()},
            tuple(stored.get("guards", ())),
            stored.get("reversed", False),
        )

    return None if steps is None else Proof(map(step, steps))
