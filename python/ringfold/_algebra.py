"""The ops on polynomials. `var` is the main variable, which is needed if there are several."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias, Unpack

from ._expr import Expr, ExprLike
from ._request import Options, Request, Variable
from ._results import Factorization, PartialFractions, Result

Method: TypeAlias = Literal["prs", "dense", "sparse"]


def gcd(
    a: ExprLike,
    b: ExprLike,
    *more: ExprLike,
    method: Method | None = None,
    **options: Unpack[Options],
) -> Result:
    """The greatest common divisor, by the method that seems fastest or the one given.

    >>> print(gcd("x^2 - y^2", "x^3 - y^3"))
    x - y
    """
    return Result(Request(options).run("gcd", [a, b, *more], method=method))


def lcm(
    a: ExprLike,
    b: ExprLike,
    *more: ExprLike,
    method: Method | None = None,
    **options: Unpack[Options],
) -> Result:
    """The least common multiple.

    >>> print(lcm("x^2 - 1", "x^2 + x"))
    x^3 - x
    """
    return Result(Request(options).run("lcm", [a, b, *more], method=method))


def xgcd(
    a: ExprLike, b: ExprLike, *, var: Variable | None = None, **options: Unpack[Options]
) -> tuple[Expr, Expr, Expr]:
    """The gcd `g`, and `s` and `t` with `g = s*a + t*b`.

    >>> xgcd(18, 30) == (6, 2, -1)
    True
    """
    g, s, t = Request(options).run("xgcd", [a, b], var=var).values()
    return g, s, t


def divide(
    a: ExprLike,
    b: ExprLike,
    *,
    var: Variable | None = None,
    pseudo: bool = False,
    **options: Unpack[Options],
) -> tuple[Expr, Expr]:
    """The quotient and the remainder. `pseudo` scales `a` so that no coefficient is divided.

    >>> divide("x^3 + 1", "x^2 - 1")
    (Expr('x'), Expr('x + 1'))
    """
    quotient, remainder = Request(options).run("divide", [a, b], var=var, pseudo=pseudo).values()
    return quotient, remainder


def diophantine(
    a: ExprLike,
    b: ExprLike,
    c: ExprLike,
    *,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> tuple[Expr, Expr]:
    """`s` and `t` with `s*a + t*b = c`.

    >>> diophantine("x^2 + 1", "x^2 - 1", "x^3")
    (Expr('x/2'), Expr('x/2'))
    """
    s, t = Request(options).run("diophantine", [a, b, c], var=var).values()
    return s, t


def inverse(
    a: ExprLike, modulus: ExprLike, *, var: Variable | None = None, **options: Unpack[Options]
) -> Result:
    """The inverse of `a` modulo an integer or a polynomial.

    >>> int(inverse(173, 945))
    437
    """
    return Result(Request(options).run("inverse", [a, modulus], var=var))


def content(
    expr: ExprLike, *, var: Variable | None = None, **options: Unpack[Options]
) -> tuple[Expr, Expr, Expr]:
    """The unit, the content and the primitive part.

    >>> content("-4*x^2 + 6")
    (Expr('-1'), Expr('2'), Expr('2*x^2 - 3'))
    """
    unit, common, primitive = Request(options).run("content", [expr], var=var).values()
    return unit, common, primitive


def factor(expr: ExprLike, **options: Unpack[Options]) -> Factorization:
    """The irreducible factors.

    >>> factor("x^3 - x^2 - x + 1").factors
    [(Expr('x - 1'), 2), (Expr('x + 1'), 1)]
    """
    return Factorization(Request(options).run("factor", [expr]))


def squarefree(expr: ExprLike, **options: Unpack[Options]) -> Factorization:
    """The square-free factors.

    >>> print(squarefree("x^4 - 2*x^2 + 1"))
    (x^2 - 1)^2
    """
    return Factorization(Request(options).run("squarefree", [expr]))


def roots(
    expr: ExprLike, *, var: Variable | None = None, **options: Unpack[Options]
) -> dict[Expr, int]:
    """The roots in the domain, each with its multiplicity.

    >>> roots("x^3 - 4*x^2 + 5*x - 2") == {1: 2, 2: 1}
    True
    """
    reply = Request(options).run("roots", [expr], var=var)
    return {reply.expr(root): int(times) for root, times in reply.fields["roots"]}


def apart(
    expr: ExprLike, *, var: Variable | None = None, **options: Unpack[Options]
) -> PartialFractions:
    """The partial fractions.

    >>> apart("2/(x^2 - 1)").terms
    [Expr('1/(x - 1)'), Expr('-1/(x + 1)')]
    """
    return PartialFractions(Request(options).run("apart", [expr], var=var))


def resultant(
    a: ExprLike, b: ExprLike, *, var: Variable | None = None, **options: Unpack[Options]
) -> Result:
    """The determinant of the Sylvester matrix.

    >>> print(resultant("x^2 + y^2 - 1", "x - y", var="x"))
    2*y^2 - 1
    """
    return Result(Request(options).run("resultant", [a, b], var=var))


def discriminant(
    expr: ExprLike, *, var: Variable | None = None, **options: Unpack[Options]
) -> Result:
    """The discriminant.

    >>> print(discriminant("a*x^2 + b*x + c", var="x"))
    -4*a*c + b^2
    """
    return Result(Request(options).run("discriminant", [expr], var=var))


def groebner(
    *polynomials: ExprLike,
    ordering: Literal["lex", "grlex", "grevlex"] | None = None,
    **options: Unpack[Options],
) -> list[Expr]:
    """The reduced Gröbner basis, in the order of variables that `vars` gives.

    >>> groebner("x + y - 3", "x*y - 1", ordering="lex")
    [Expr('y^2 - 3*y + 1'), Expr('x + y - 3')]
    """
    return Request(options).run("groebner", polynomials, ordering=ordering).values()


def crt(
    *congruences: tuple[ExprLike, ExprLike], symmetric: bool = False, **options: Unpack[Options]
) -> Result:
    """The solution for pairs of a residue and a modulus: the least, or of the least magnitude.

    >>> int(crt((1, 5), (4, 7)))
    11
    """
    args = [part for residue, modulus in congruences for part in (residue, modulus)]
    return Result(Request(options).run("crt", args, symmetric=symmetric))


def interpolate(
    points: Mapping[Any, ExprLike] | Iterable[tuple[Any, ExprLike]],
    *,
    var: Variable | None = None,
    **options: Unpack[Options],
) -> Result:
    """The polynomial with these values, in `x` or `var`. With `vars` each point is a tuple.

    >>> print(interpolate({0: 1, 1: 2, 2: 5}))
    x^2 + 1
    """
    request, rows = Request(options), []
    for point, value in points.items() if isinstance(points, Mapping) else points:
        coordinates = map(request.text, point if isinstance(point, tuple) else [point])
        rows.append(f"{','.join(coordinates)}={request.text(value)}")
    return Result(request.run("interpolate", rows, var=var))
