"""An e-graph of your own."""

from __future__ import annotations

import json
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple, TypeAlias, Unpack

from . import _native
from ._errors import UsageError
from ._expr import Expr, ExprLike
from ._native import Term
from ._proof import Proof, proof_of
from ._request import Options, Request
from ._rules import Report, report_of

Cost: TypeAlias = Literal["size", "operations"]


class Match(NamedTuple):
    """The smallest term of a class that holds a pattern, and one for each variable of that."""

    expr: Expr
    bindings: dict[str, Expr]


class Graph:
    """An e-graph modulo algebra: what algebra makes equal is one class, and so is what you assert.

    A class is known by any of its terms, and every method adds the terms that it is given. The
    budget and the timeout are for each call. Threads that share a graph take turns.

    >>> graph = Graph()
    >>> with graph.scope():
    ...     graph.assert_equal("x + 1", "y")
    ...     graph.extract("f(2*x + 2) - f(2*y)")
    Expr('0')
    >>> graph.are_equal("x + 1", "y")
    False
    """

    def __init__(
        self,
        *,
        explain: bool = False,
        plain: bool = False,
        iterations: int | None = None,
        nodes: int | None = None,
        **options: Unpack[Options],
    ) -> None:
        """`explain` keeps proofs, `plain` leaves out algebra, and the limits bound `saturate`."""
        self._request, self._turn = Request(options), threading.Lock()
        self._graph = _native.Graph(
            self._request.question(
                "saturate", [], explain=explain, plain=plain, iterations=iterations, nodes=nodes
            )
        )
        reading = ("input", "vars", "constants", "domain")
        self._reading = {name: v for name, v in self._request.fields.items() if name in reading}
        self._reply = self._request.reply("{}")

    def _term(self, value: ExprLike) -> Term:
        if not isinstance(value, str):
            return self._request.term(value)
        request = json.dumps({"op": "format", "args": [value], **self._reading})
        return _native.answer((request, {}))[1][0]

    def add(self, *exprs: ExprLike) -> None:
        """Adds terms. The graph then speaks only of the points where they are defined."""
        with self._turn:
            self._graph.add([self._term(expr) for expr in exprs])

    def assert_equal(self, a: ExprLike, b: ExprLike) -> None:
        """Takes two terms to be equal. A contradiction is an error from each call until a `pop`."""
        with self._turn:
            self._graph.assert_equal(self._term(a), self._term(b))

    def saturate(self) -> Report:
        """Runs the rules on the terms that are there."""
        with self._turn:
            return report_of(json.loads(self._graph.saturate()))

    def are_equal(self, a: ExprLike, b: ExprLike) -> bool:
        """Whether two terms are proved equal. This runs no rule."""
        with self._turn:
            return self._graph.are_equal(self._term(a), self._term(b))

    def explain(self, a: ExprLike, b: ExprLike) -> Proof | None:
        """Why two terms are equal, if they are. The graph must be made with `explain=True`."""
        with self._turn:
            proof = json.loads(self._graph.explain(self._term(a), self._term(b)))
        return proof_of(proof and proof["steps"], self._reply)

    def search(self, pattern: str) -> list[Match]:
        """Where a pattern such as `f(?x) + 1` matches as written."""
        with self._turn:
            found = self._graph.search(pattern)
        expr = self._reply.expr
        return [Match(expr(at), {name: expr(term) for name, term in terms}) for at, terms in found]

    def extract(self, expr: ExprLike, cost: Cost = "size") -> Expr:
        """The cheapest term that is equal to this one."""
        with self._turn:
            return self._reply.expr(self._graph.extract(self._term(expr), _counts_work(cost)))

    def extract_all(self, exprs: Iterable[ExprLike], cost: Cost = "operations") -> list[Expr]:
        """Equal terms that are cheap together, when a shared subterm is paid for once."""
        with self._turn:
            best = self._graph.extract_all([self._term(expr) for expr in exprs], _counts_work(cost))
        return [self._reply.expr(term) for term in best]

    def canonical(self, expr: ExprLike) -> Expr:
        """The canonical form, modulo all that the graph knows."""
        with self._turn:
            return self._reply.expr(self._graph.canonical(self._term(expr)))

    def push(self) -> None:
        """Saves the graph as it is."""
        with self._turn:
            self._graph.push()

    def pop(self) -> None:
        """Goes back to the last `push`."""
        with self._turn:
            if not self._graph.pop():
                raise UsageError("there is no `push` to go back to")

    @contextmanager
    def scope(self) -> Iterator[Graph]:
        """A block whose additions and assertions are taken back at its end."""
        self.push()
        try:
            yield self
        finally:
            self.pop()


def _counts_work(cost: Cost) -> bool:
    if cost not in ("size", "operations"):
        raise UsageError(f"there is no cost model `{cost}`; the models are size, operations")
    return cost == "operations"
