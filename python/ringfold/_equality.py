"""Whether expressions are equal, for one pair or for many."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import Literal, Unpack

from . import _native
from ._errors import Error, LimitError, UsageError
from ._expr import Expr, ExprLike
from ._proof import Proof, proof_of
from ._request import Json, Options, Reply, Request
from ._results import where, where_in_latex


class Verdict:
    """The answer of `equal`. It is true only if the two sides are proved equal."""

    def __init__(self, reply: Reply, error: Error | None = None) -> None:
        self._reply = reply
        self.result: Literal["equal", "different", "unknown", "error"] = reply.fields["result"]
        """`equal` and `different` are proved. Only `equal_many` gives `error`."""
        self.error = error
        """The exception that took the place of an answer."""

    @staticmethod
    def _for(error: Error) -> Verdict:
        result = "unknown" if isinstance(error, LimitError) else "error"
        return Verdict(Reply({"result": result, "reason": error.message}, {}), error)

    @property
    def fields(self) -> Json:
        """The whole reply, as the batch protocol has it."""
        return self._reply.fields

    @cached_property
    def conditions(self) -> list[Expr]:
        """The divisors that the proof cancelled. The sides agree where none is zero."""
        return self._reply.exprs("conditions")

    @cached_property
    def witness(self) -> dict[str, Expr] | None:
        """Values at which the sides differ: of the variables, and of your own functions' calls."""
        if "witness" not in self.fields:
            return None
        values = self.fields["witness"] | self.fields.get("witness_calls", {})
        return {name: self._reply.expr(text) for name, text in values.items()}

    @property
    def reason(self) -> str | None:
        """Why the result is `unknown` or `error`."""
        return self.fields.get("reason")

    @property
    def warnings(self) -> list[str]:
        """Where the input may not mean what it was taken to."""
        return list(self.fields.get("warnings", ()))

    @cached_property
    def proof(self) -> Proof | None:
        """The steps from one side to the other, with `explain=True`."""
        return proof_of(self.fields.get("proof"), self._reply)

    def __bool__(self) -> bool:
        return self.result == "equal"

    def __eq__(self, other: object) -> bool:
        return self.fields == other.fields if isinstance(other, Verdict) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.result)

    def __str__(self) -> str:
        return self.result

    def __repr__(self) -> str:
        point = ", ".join(f"{name} = {value}" for name, value in (self.witness or {}).items())
        detail = f": {self.reason}" if self.reason else point and f" at {point}"
        return f"<Verdict {self.result}{detail}{where(self.conditions)}>"

    def _repr_latex_(self) -> str | None:
        return rf"$\text{{equal}}{where_in_latex(self.conditions)}$" if self else None


def equal(
    a: ExprLike,
    b: ExprLike,
    *,
    explain: bool = False,
    plain: bool = False,
    iterations: int | None = None,
    nodes: int | None = None,
    **options: Unpack[Options],
) -> Verdict:
    r"""Whether two expressions have the same value wherever both are defined.

    Past the budget or the timeout the verdict is `unknown`. `explain` adds a proof. With `plain`
    only the given rules are used, for at most `iterations` and `nodes`.

    >>> equal(r"\frac{\sqrt8}{2}", r"\sqrt2", input="latex")
    <Verdict equal>
    >>> bool(equal("sqrt(x^2)", "x")), bool(equal("sqrt(x^2)", "x", assume="x > 0"))
    (False, True)
    """
    own = {"explain": explain, "plain": plain, "iterations": iterations, "nodes": nodes}
    try:
        return Verdict(Request(options).run("equal", [a, b], **own))
    except LimitError as error:
        return Verdict._for(error)


def equal_many(
    pairs: Iterable[tuple[ExprLike, ExprLike]],
    *,
    threads: int | None = None,
    **options: Unpack[Options],
) -> list[Verdict]:
    """A verdict for each pair, in order, computed on all cores or on so many `threads`.

    A pair that cannot be read or is undefined gets the result `error`, and the rest go on. The
    budget and the timeout are for each pair. Warnings are left on the verdicts.

    >>> [v.result for v in equal_many([("1/2", 0.5), ("x", "2*x"), ("1/0", 1)])]
    ['equal', 'different', 'error']
    """
    if threads is not None and threads < 1:
        raise UsageError(f"`threads` is at least 1, not {threads}")
    # A bad option is the caller's mistake, and not that of any pair.
    with suppress(LimitError):
        _native.answer(Request(options).question("format", ["0"]))

    asked: list[Request | Error] = []
    questions = []
    for a, b in pairs:
        try:
            request = Request(options)
            questions.append(request.question("equal", [a, b]))
            asked.append(request)
        except Error as error:
            asked.append(error)
    answers = iter(_native.answer_all(questions, threads))

    def verdict(request: Request | Error) -> Verdict:
        if isinstance(request, Error):
            return Verdict._for(request)
        answer = next(answers)
        return Verdict._for(answer) if isinstance(answer, Error) else Verdict(request.reply(answer))

    return [verdict(request) for request in asked]
