"""Each op beside FLINT in each domain and shape, at sizes that double until it takes a while."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from random import Random
from statistics import linear_regression
from typing import Any

import flint

from . import against_flint, flint_peer
from .binary import Binary, Json
from .report import Section
from .workloads import Poly, signed, sparse

# Each domain's modulus, and the bits of a coefficient of the input.
DOMAINS = {
    "Z, 16 bits": (0, 16),
    "Z, 2000 bits": (0, 2000),
    "GF(2)": (2, 8),
    "GF(32003)": (32003, 16),
    "GF(2^61-1)": (2**61 - 1, 61),
    "GF(2^64-59)": (2**64 - 59, 64),
}

# The exponent is fitted to so many of the last sizes.
FITTED = 3


@dataclass
class Inputs:
    """Random polynomials and requests in one domain."""

    rng: Random
    modulus: int
    bits: int

    def within(self, poly: Poly) -> Poly:
        if not self.modulus:
            return poly
        ring = flint.nmod_mpoly_ctx.get(
            poly.context().names(), modulus=self.modulus, ordering="lex"
        )
        return ring.from_dict({monomial: int(c) % self.modulus for monomial, c in poly.terms()})

    def dense(self, degree: int, variables: int = 1, monic: bool = False) -> Poly:
        """Every monomial up to a total degree, and odd leading coefficients."""
        ring = flint.fmpz_mpoly_ctx.get([f"x{k + 1}" for k in range(variables)], "lex")
        powers: Any = [(k,) for k in range(degree + 1)]
        for _ in range(variables - 1):
            powers = [(*m, k) for m in powers for k in range(degree + 1 - sum(m))]
        terms = {m: signed(self.rng, self.bits) | (max(m) == degree) for m in powers}
        return self.within(ring.from_dict(terms | ({max(terms): 1} if monic else {})))

    def sparse(self, terms: int) -> Poly:
        poly = sparse(self.rng, 5, terms, range(5, 21), self.bits)
        return self.within(poly + math.prod(poly.context().gens()) ** 4 + 1)

    def ask(self, op: str, *args: object, **options: object) -> Json:
        domain = {"domain": f"GF({self.modulus})"} if self.modulus else {}
        return {"op": op, "args": [str(arg) for arg in args], "stats": True, **domain, **options}


Maker = Callable[[Inputs, int], Json]

# How a size becomes a polynomial, and the first size.
SHAPES: dict[str, tuple[Callable[[Inputs, int], Poly], int]] = {
    "dense": (lambda i, n: i.dense(n), 4),
    "dense, 3 variables": (lambda i, n: i.dense(round((6 * n) ** (1 / 3)), 3), 2),
    "sparse, 5 variables": (lambda i, n: i.sparse(n), 4),
}


def _for_any_shape(make: Callable[[Inputs, int], Poly]) -> Iterator[tuple[str, Maker]]:
    def gcd(i: Inputs, n: int) -> Json:
        shared = make(i, n)
        return i.ask("gcd", make(i, n) * shared, make(i, n) * shared)

    def divide(i: Inputs, n: int) -> Json:
        divisor = make(i, n)
        return i.ask("divide", make(i, n) * divisor, divisor, var="x1")

    def product(i: Inputs, n: int) -> Json:
        return i.ask("normalize", f"({make(i, n)})*({make(i, n)})", conditions=False)

    yield "Product", product
    yield "Exact division", divide
    yield "Gcd", gcd
    yield "Square-free factors", lambda i, n: i.ask("squarefree", make(i, n) ** 2 * make(i, n))
    yield "Factors", lambda i, n: i.ask("factor", make(i, n) * make(i, n))


def _linear(i: Inputs, n: int) -> Json:
    values = (f"x{k}={i.dense(1, 3)}" for k in (1, 2, 3))
    return i.ask("subs", SHAPES["dense, 3 variables"][0](i, n), *values)


def _short_cofactors(i: Inputs, n: int) -> Json:
    shared = SHAPES["dense, 3 variables"][0](i, n)
    return i.ask("gcd", *(shared * i.dense(2, 3) for _ in range(2)))


def _series(text: str, i: Inputs, n: int) -> Json:
    of = {"of": "reversion"} if text == "x*exp(x)" else {}
    return i.ask("series", text, var="x", order=n, **of)


def _rows() -> Iterator[tuple[str, Maker, int, int]]:
    """A name, the request of a size, the first size, and how many of the domains it is for."""
    everywhere = len(DOMAINS)
    for shape, (make, start) in SHAPES.items():
        for op, maker in _for_any_shape(make):
            yield f"{op}: {shape}", maker, start, everywhere
    others: dict[str, Maker] = {
        "Division with remainder": lambda i, n: i.ask("divide", i.dense(2 * n), i.dense(n)),
        "Extended gcd": lambda i, n: i.ask("xgcd", i.dense(n), i.dense(n - 1)),
        "Resultant": lambda i, n: i.ask("resultant", i.dense(n), i.dense(n)),
        "Resultant: 2 variables": lambda i, n: i.ask(
            "resultant", *(i.dense(math.isqrt(2 * n), 2) for _ in range(2)), var="x1"
        ),
        "Discriminant": lambda i, n: i.ask("discriminant", i.dense(n + 1)),
        "Roots": lambda i, n: i.ask("roots", i.dense(n) * i.dense(1, monic=True)),
        "Roots: all in the domain": lambda i, n: i.ask(
            "roots", math.prod(i.dense(1, monic=True) for _ in range(n))
        ),
        "Gcd: short cofactors, 3 variables": _short_cofactors,
        "Factors: dense, 2 variables": lambda i, n: i.ask(
            "factor", math.prod(i.dense(math.isqrt(2 * n), 2) for _ in range(2))
        ),
        "Factors: many, of degree 4": lambda i, n: i.ask(
            "factor", math.prod(i.dense(4) for _ in range(n // 4))
        ),
        "Taylor shift": lambda i, n: i.ask("subs", i.dense(n), "x1=x1+1"),
        "Composition": lambda i, n: i.ask(
            "subs", i.dense(math.isqrt(4 * n)), f"x1={i.dense(math.isqrt(4 * n))}"
        ),
        "Substitution: linear, 3 variables": _linear,
    }
    for name, maker in others.items():
        yield name, maker, 4, everywhere

    def interpolate(i: Inputs, n: int) -> Json:
        return i.ask("interpolate", *(f"{k}={signed(i.rng, i.bits)}" for k in range(n)))

    def swinnerton_dyer(i: Inputs, n: int) -> Json:
        return i.ask("factor", flint.fmpz_poly.swinnerton_dyer(n.bit_length() - 1))

    yield "Interpolation", interpolate, 4, 2
    yield "Factors: x^n - 1", lambda i, n: i.ask("factor", f"x^{15 * n} - 1"), 2, 1
    yield "Factors: x^n - y^n", lambda i, n: i.ask("factor", f"x1^{15 * n} - x2^{15 * n}"), 2, 1
    yield "Factors: Swinnerton-Dyer", swinnerton_dyer, 4, 1
    for text in flint_peer.SERIES:
        name = "Series: reversion of" if text == "x*exp(x)" else "Series:"
        yield f"{name} {text}", partial(_series, text), 8, 1


def run(binary: Binary, seed: int, only: str, seconds: float) -> Section:
    section = Section("Sweep", ["Ratio (our exponent, FLINT's)", *DOMAINS])
    for name, maker, size, count in _rows():
        cells = []
        for at, (domain, (modulus, bits)) in enumerate(DOMAINS.items()):
            title = f"{name}, {domain}"
            if at >= count or not re.search(only, title, re.IGNORECASE):
                cells.append("")
                continue
            inputs = Inputs(Random(f"{seed} {title}"), modulus, bits)
            cells.append(_cell(binary, partial(maker, inputs), size, seconds, title, section))
        if any(cells):
            section.add(name, *cells)
    return section


def _cell(
    binary: Binary,
    make: Callable[[int], Json],
    size: int,
    seconds: float,
    title: str,
    section: Section,
) -> str:
    """Doubles the size until either side takes `seconds`, and gives the ratio there."""
    sizes: list[float] = []
    times: list[tuple[float, float]] = []
    while not times or max(times[-1]) < seconds:
        # Only the answers that may be the last are worth repeating.
        runs = binary.runs if times and 8 * max(times[-1]) > seconds else 1
        try:
            found = against_flint.compare(binary, [make(size)], runs)
        except OverflowError:
            # python-flint cannot sort factors with long coefficients in several variables.
            return ""
        if isinstance(found, str):
            section.faults.append(f"{title}, size {size}: {found}")
            return "fault"
        sizes.append(math.log(size))
        times.append((found.whole * found.flint_seconds, found.flint_seconds))
        size *= 2
    ratio = section.ratios[title] = times[-1][0] / times[-1][1]
    if len(times) < 2:
        return f"{ratio:.2f}"
    sides = ([math.log(each) for each in side] for side in zip(*times[-FITTED:], strict=True))
    ours, theirs = (linear_regression(sizes[-FITTED:], side).slope for side in sides)
    return f"{ratio:.2f} ({ours:.1f}, {theirs:.1f})"
