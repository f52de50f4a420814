"""The large inputs. Each is generated from the seed and its own name, and only when it is run."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

import flint

from .binary import Json

Poly = Any
Table = dict[str, Callable[[Random], list[Json]]]

MERSENNE_61 = 2**61 - 1


def _ring(variables: int) -> Any:
    return flint.fmpz_mpoly_ctx.get([f"x{k + 1}" for k in range(variables)], "lex")


def _signed(rng: Random, bits: int) -> int:
    return rng.choice([-1, 1]) * (1 + rng.getrandbits(bits))


def _sparse(
    rng: Random, variables: int, terms: int = 45, degrees: range = range(22, 31), bits: int = 14
) -> Poly:
    """Each monomial deals a total degree from `degrees` among the variables."""
    chosen: dict[tuple[int, ...], int] = {}
    while len(chosen) < terms:
        dealt = Counter(rng.choices(range(variables), k=rng.choice(degrees)))
        chosen[tuple(dealt[k] for k in range(variables))] = _signed(rng, bits)
    return _ring(variables).from_dict(chosen)


def _univariate(rng: Random, degree: int, bits: int) -> Poly:
    return _ring(1).from_dict({(k,): _signed(rng, bits) for k in range(degree + 1)})


def _linear(rng: Random, variables: int, bits: int) -> Poly:
    return sum((_signed(rng, bits) * x for x in _ring(variables).gens()), 1)


def _request(op: str, *args: object, **options: object) -> Json:
    return {"op": op, "args": [str(arg) for arg in args], **options}


def _expand(text: object) -> Json:
    return _request("normalize", text, conditions=False)


def _gcds(count: int, factor: Callable[[], Poly], **options: object) -> list[Json]:
    """Pairs of products that have one factor in common."""
    triples = ((factor(), factor(), factor()) for _ in range(count))
    return [_request("gcd", a * shared, b * shared, **options) for a, b, shared in triples]


def _fateman(power: int) -> list[Json]:
    base = f"(1 + x + y + z + t)^{power}"
    return [_expand(f"{base}*({base} + 1)")]


def _monagan_pearce(power: int) -> list[Json]:
    left, right = "1 + x + y + 2*z^2 + 3*t^3 + 5*u^5", "1 + u + t + 2*z^2 + 3*y^3 + 5*x^5"
    return [_expand(f"({left})^{power}*({right})^{power}")]


def _product(factor: Callable[[], Poly]) -> list[Json]:
    return [_expand(f"({factor()})*({factor()})")]


def _fraction_sum(rng: Random) -> Json:
    """Dense numerators over products of a few linear forms, as in Lewis's Fermat tests."""
    forms = [_linear(rng, 6, 2) for _ in range(7)]

    def fraction() -> str:
        numerator = _sparse(rng, 6, terms=400, degrees=range(8), bits=10)
        return f"({numerator})/({'*'.join(f'({form})' for form in rng.sample(forms, 3))})"

    return _expand(" + ".join(fraction() for _ in range(8)))


def _dense_gcd(rng: Random, power: int) -> list[Json]:
    return _gcds(1, lambda: _linear(rng, 7, 4) ** power + rng.randint(1, 9))


def _generic(letter: str, degree: int) -> str:
    return " + ".join(f"{letter}{k}*x^{k}" for k in range(degree + 1))


AGAINST_FLINT: Table = {
    "Product: dense (Fateman, power 20)": lambda _: _fateman(20),
    "Product: sparse (Monagan-Pearce, power 7)": lambda _: _monagan_pearce(7),
    "Product: one variable, degree 10,000": lambda r: _product(lambda: _univariate(r, 10_000, 60)),
    "Fractions: three sums in 6 variables": lambda r: [_fraction_sum(r) for _ in range(3)],
    "Fractions: Lewis-Wester D, 36 terms": lambda _: [
        _expand(" + ".join(f"{k}*y*t^{k}/(y + {k}*t)^{k}" for k in range(1, 37)))
    ],
    "Flat sum: 43,000 terms in 15 variables": lambda r: [
        _expand(_sparse(r, 15, terms=43_000, degrees=range(13, 14), bits=6))
    ],
    "Gcd: dense, 7 variables": lambda r: _dense_gcd(r, 5),
    "Gcd: sparse, 5 variables": lambda r: _gcds(15, lambda: _sparse(r, 5)),
    "Gcd: sparse, 8 variables": lambda r: _gcds(15, lambda: _sparse(r, 8)),
    "Gcd: coprime, 8 variables": lambda r: [
        _request("gcd", _sparse(r, 8) * _sparse(r, 8), _sparse(r, 8) * _sparse(r, 8))
        for _ in range(15)
    ],
    "Gcd: sparse, 5 variables, GF(p)": lambda r: _gcds(
        15, lambda: _sparse(r, 5), domain=f"GF({MERSENNE_61})"
    ),
    "Gcd: one variable, degree 3000": lambda r: _gcds(1, lambda: _univariate(r, 1500, 200)),
    "Factors: 5 variables": lambda r: [
        _request("factor", _sparse(r, 5) * _sparse(r, 5)) for _ in range(3)
    ],
    "Factors: one variable, degree 300": lambda r: [
        _request("factor", math.prod(_univariate(r, 60, 30) for _ in range(5)))
    ],
    "Resultant: generic, degrees 7 and 5": lambda _: [
        _request("resultant", _generic("a", 7), _generic("b", 5), var="x")
    ],
    "Series: exp(sin(x)), 600 terms": lambda _: [
        _request("series", "exp(sin(x))", var="x", order=600)
    ],
}

FOR_THREADS: Table = {
    "Batch: 60 sparse gcds": lambda r: _gcds(60, lambda: _sparse(r, 5)),
    "Product: dense (Fateman, power 20)": lambda _: _fateman(20),
    "Product: dense (Fateman, power 28)": lambda _: _fateman(28),
    "Product: sparse (Monagan-Pearce, power 10)": lambda _: _monagan_pearce(10),
    "Product: 3 variables, 3000 terms of 100 bits": lambda r: _product(
        lambda: _sparse(r, 3, terms=3000, degrees=range(60), bits=100)
    ),
    "Product: one variable, degree 10,000, 1000 bits": lambda r: _product(
        lambda: _univariate(r, 10_000, 1000)
    ),
    "Gcd: dense, 7 variables, power 7": lambda r: _dense_gcd(r, 7),
    "Gcd: sparse, 5 variables, 400 terms": lambda r: _gcds(1, lambda: _sparse(r, 5, terms=400)),
    "Gcd: one variable, degree 20,000": lambda r: _gcds(1, lambda: _univariate(r, 10_000, 200)),
}


def generate(table: Table, seed: int, only: str) -> Iterator[tuple[str, list[Json]]]:
    """The workloads whose names match `only`, as requests that ask for their timings."""
    for name, make in table.items():
        if re.search(only, name, re.IGNORECASE):
            yield name, [request | {"stats": True} for request in make(Random(f"{seed} {name}"))]
