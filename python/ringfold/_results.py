"""What the ops return: expressions that also carry the rest of their reply."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ._errors import UndefinedError
from ._expr import Expr
from ._native import Term
from ._proof import Proof, proof_of
from ._request import Json, Reply


def where(conditions: Sequence[Expr] | None) -> str:
    claims = ", ".join(f"{condition} != 0" for condition in conditions or ())
    return claims and f" where {claims}"


def where_in_latex(conditions: Sequence[Expr] | None) -> str:
    claims = r",\ ".join(rf"{condition.to_latex()} \neq 0" for condition in conditions or ())
    return claims and rf" \quad \text{{where }} {claims}"


class Result(Expr):
    """An expression that an op gave. What is built from it has none of its conditions."""

    def __init__(self, reply: Reply) -> None:
        self._reply, self._origins = reply, reply.origins

    @cached_property
    def _term(self) -> Term:  # type: ignore[override]
        if not self._reply.terms:
            raise UndefinedError(f"{self.result} is no number to compute with")
        return self._reply.expr(self._reply.terms[0])._term

    @property
    def result(self) -> str:
        """The text that the command prints."""
        return str(self.fields["result"])

    @property
    def fields(self) -> Json:
        """The whole reply, as the batch protocol has it."""
        return self._reply.fields

    @cached_property
    def conditions(self) -> list[Expr]:
        """Divisors of the input that the result has lost. The two agree where none is zero."""
        return self._reply.exprs("conditions")

    @property
    def reason(self) -> str | None:
        """Why the rules were cut short, if they were."""
        return self.fields.get("reason")

    def __str__(self) -> str:
        return self.result

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}{where(self.conditions)}>"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.to_latex()}{where_in_latex(self.conditions)}$"


class Simplified(Result):
    """A small form."""

    @cached_property
    def proof(self) -> Proof | None:
        """The steps from the input, with `explain=True`."""
        return proof_of(self.fields.get("proof"), self._reply)

    @cached_property
    def assignments(self) -> list[tuple[str, Expr]]:
        """With `assignments=True`, the shared subexpressions that `result` is written in."""
        return [(name, self._reply.expr(text)) for name, text in self.fields.get("assignments", [])]

    def __str__(self) -> str:
        return Expr.__str__(self) if "assignments" in self.fields else self.result


class Normalized(Result):
    """A canonical form: a quotient of coprime, expanded polynomials."""

    @cached_property
    def numerator(self) -> Expr:
        """The polynomial above."""
        return self._reply.expr(self.fields["numerator"])

    @cached_property
    def denominator(self) -> Expr:
        """The polynomial below."""
        return self._reply.expr(self.fields["denominator"])


class Factorization(Result):
    """A constant times powers of factors."""

    @cached_property
    def constant(self) -> Expr:
        """The number in front."""
        return self._reply.expr(self.fields["constant"])

    @cached_property
    def factors(self) -> list[tuple[Expr, int]]:
        """Each factor with its exponent, which is negative in a denominator."""
        return [(self._reply.expr(text), int(power)) for text, power in self.fields["factors"]]


class PartialFractions(Result):
    """A polynomial plus fractions over powers of irreducible polynomials."""

    @cached_property
    def terms(self) -> list[Expr]:
        """The terms of the sum."""
        return self._reply.exprs("terms")


class Digits(Result):
    """A decimal, all of whose digits are certain. `float`, `complex` and `str` convert it."""

    def __complex__(self) -> complex:
        text = self.result.replace(" ", "")
        for unit in ("*sqrt(-1)", "*I", "*i"):
            text = text.replace(unit, "j")
        return complex(text)


class Infinity(Result):
    """A limit that is `oo` or `-oo`. It equals `math.inf` or `-math.inf`, and has no arithmetic."""

    def __float__(self) -> float:
        return -math.inf if self.result.startswith("-") else math.inf

    def _key(self) -> object:
        return float(self)

    def to_latex(self) -> str:
        r"""`\infty` or `-\infty`."""
        return self.result.replace("oo", r"\infty")

    def to_sympy(self) -> Any:
        """SymPy's `oo` or `-oo`."""
        import sympy

        return sympy.oo if float(self) > 0 else -sympy.oo
