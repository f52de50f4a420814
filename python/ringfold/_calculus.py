"""Derivatives, integrals, limits, digits and series. `var` is needed among several variables."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias, Unpack

from ._expr import Expr, ExprLike
from ._request import Options, Reply, Request, Variable
from ._results import Digits, Infinity, Result

Side: TypeAlias = Literal["+", "-"]


@dataclass(frozen=True, repr=False)
class Series:
    """The first terms of a series. It prints with its O-term, and `truncated` is without it."""

    result: str
    truncated: Expr
    valuation: Fraction | None
    """The first exponent, if `series` found one below the order."""

    def __str__(self) -> str:
        return self.result

    def __repr__(self) -> str:
        return f"<Series {self}>"

    def _repr_latex_(self) -> str:
        return Expr(self.result)._repr_latex_()


def _series(reply: Reply) -> Series:
    first = reply.fields.get("valuation")
    valuation = None if first is None else Fraction(first)
    return Series(reply.fields["result"], reply.values()[0], valuation)


class Recurrence(NamedTuple):
    """After the `initial` terms, `a(n)` is `c1*a(n - 1) + c2*a(n - 2) + ...`."""

    coefficients: list[Expr]
    initial: list[Expr]


def diff(
    expr: ExprLike, var: Variable | None = None, order: int = 1, **options: Unpack[Options]
) -> Result:
    """The derivative of this order.

    >>> print(diff("x^x"))
    x^x*(log(x) + 1)
    """
    return Result(Request(options).run("diff", [expr], var=var, order=order))


def integrate(
    expr: ExprLike,
    var: Variable | None = None,
    *,
    between: tuple[ExprLike, ExprLike] | None = None,
    **options: Unpack[Options],
) -> Result:
    """An antiderivative of a fraction, or its integral between two bounds, which may be infinite.

    >>> print(integrate("1/(x^2 + 1)", between=(0, "oo")))
    pi/2
    """
    request, (lower, upper) = Request(options), between or (None, None)
    bounds = {"from": request.point(lower), "to": request.point(upper)}
    return Result(request.run("integrate", [expr], var=var, **bounds))


def limit(
    expr: ExprLike,
    var: Variable | None = None,
    at: ExprLike = 0,
    *,
    side: Side | None = None,
    **options: Unpack[Options],
) -> Result:
    """The limit, from one side or both. An infinite one is an `Infinity`.

    >>> print(limit("(1 + 1/n)^n", at="oo"))
    exp(1)
    >>> limit("1/x", side="+") == float("inf")
    True
    """
    request = Request(options)
    reply = request.run("limit", [expr], var=var, at=request.point(at), side=side)
    return Result(reply) if reply.terms else Infinity(reply)


def eval(
    expr: ExprLike,
    values: Mapping[Any, ExprLike] | None = None,
    *,
    digits: int = 15,
    **options: Unpack[Options],
) -> Digits:
    """The value of a constant, or at some values of the variables, to so many certain digits.

    >>> print(eval("sqrt(x)", {"x": 2}, digits=30))
    1.41421356237309504880168872421
    """
    request = Request(options)
    return Digits(request.run("eval", [expr, *request.bindings(values)], digits=digits))


def series(
    expr: ExprLike,
    var: Variable | None = None,
    at: ExprLike = 0,
    order: int = 6,
    *,
    side: Side | None = None,
    of: Literal["derivative", "integral", "reversion"] | None = None,
    **options: Unpack[Options],
) -> Series:
    """The terms below an order, in rational powers and logarithms.

    >>> series("1/(exp(x) - 1)", order=2)
    <Series 1/x - 1/2 + x/12 + O(x^2)>
    """
    request = Request(options)
    point = request.point(at)
    return _series(request.run("series", [expr], var=var, at=point, order=order, side=side, of=of))


def taylor(
    expr: ExprLike,
    at: Mapping[Any, ExprLike] | None = None,
    order: int = 6,
    **options: Unpack[Options],
) -> Series:
    """The terms below a total degree, around a value for each variable.

    >>> print(taylor("exp(x + y)", {"x": 0, "y": 0}, order=2).truncated)
    1 + x + y
    """
    request = Request(options)
    return _series(request.run("taylor", [expr, *request.bindings(at)], order=order))


def guess(
    terms: Iterable[ExprLike], var: Variable | None = None, **options: Unpack[Options]
) -> Result:
    """The fraction whose series starts with these coefficients.

    >>> print(guess([1, 1, 2, 3, 5, 8]))
    -1/(x^2 + x - 1)
    """
    return Result(Request(options).run("guess", terms, var=var))


def recurrence(
    expr: ExprLike, var: Variable | None = None, **options: Unpack[Options]
) -> Recurrence:
    """The linear recurrence of a fraction's coefficients.

    >>> recurrence("1/(1 - x - x^2)") == ([1, 1], [1, 1])
    True
    """
    reply = Request(options).run("recurrence", [expr], var=var)
    return Recurrence(reply.values(), reply.exprs("initial"))


def pade(
    expr: ExprLike, m: int, n: int, var: Variable | None = None, **options: Unpack[Options]
) -> Result:
    """The Padé approximant with degrees `m` above and `n` below.

    >>> print(pade("exp(x)", 1, 1))
    (-x - 2)/(x - 2)
    """
    return Result(Request(options).run("pade", [expr, m, n], var=var))


def coefficient(
    expr: ExprLike, index: int, var: Variable | None = None, **options: Unpack[Options]
) -> Result:
    """One coefficient in the series of a fraction, however far out.

    >>> int(coefficient("x/(1 - x - x^2)", 100))
    354224848179261915075
    """
    return Result(Request(options).run("coefficient", [expr, index], var=var))
