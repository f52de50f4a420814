"""The ops that write an expression in another form."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, Unpack

from ._expr import ExprLike
from ._request import Options, Request, Variable
from ._results import Normalized, Simplified

Form: TypeAlias = Literal["expanded", "recursive", "horner"]


def simplify(
    expr: ExprLike,
    *,
    effort: Literal["low", "normal", "high"] | None = None,
    cost: Literal["size", "operations", "readable"] | None = None,
    prices: Mapping[str, int] | None = None,
    assignments: bool = False,
    candidates: bool | None = None,
    without: Sequence[str] | None = None,
    explain: bool = False,
    **options: Unpack[Options],
) -> Simplified:
    """A small form, which is defined wherever the input is.

    `cost` is what to make small, and `prices` changes that for some functions and operators.
    `assignments` names the shared subexpressions, and `explain` adds a proof. With
    `candidates=False` only rules reshape the input, and `without` names sources to leave out.

    >>> simplify("(x^2 - 1)/(x - 1)")
    <Simplified x + 1 where x - 1 != 0>
    """
    search = {"effort": effort, "cost": cost, "prices": prices, "candidates": candidates}
    shown = {"assignments": assignments, "explain": explain}
    return Simplified(Request(options).run("simplify", [expr], without=without, **shown, **search))


def normalize(
    expr: ExprLike,
    *,
    form: Form | None = None,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> Normalized:
    """The canonical form. The `recursive` and `horner` forms are in `var`.

    >>> print(normalize("1/x + 1/(x + 1)"))
    (2*x + 1)/(x^2 + x)
    """
    return Normalized(Request(options).run("normalize", [expr], form=form, var=var))


def subs(
    expr: ExprLike,
    values: Mapping[Any, ExprLike],
    *,
    form: Form | None = None,
    **options: Unpack[Options],
) -> Normalized:
    """The canonical form after variables are replaced, all at once.

    >>> print(subs("x^2 - y", {"x": "y", "y": 3}))
    y^2 - 3
    """
    request = Request(options)
    op = "subs" if values else "normalize"
    return Normalized(request.run(op, [expr, *request.bindings(values)], form=form))


def format(
    expr: ExprLike,
    output: Literal["infix", "latex", "sexpr", "python", "rust"] = "infix",
    **options: Unpack[Options],
) -> str:
    r"""The same expression in another syntax, with nothing computed.

    >>> format(r"\frac{x}{2}", input="latex")
    'x/2'
    """
    return str(Request(options).run("format", [expr], output=output).fields["result"])
