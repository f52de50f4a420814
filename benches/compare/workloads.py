"""The large inputs. Each is generated from the seed and its title, and only when it is run."""

import math
import re
from collections import Counter
from collections.abc import Callable
from random import Random
from typing import Any, NamedTuple

import flint

from .binary import Json

Poly = Any

MERSENNE_61 = 2**61 - 1


class Workload(NamedTuple):
    """Requests of one kind, at any size. The name has a place for the size."""

    name: str
    sizes: tuple[int, ...]
    make: Callable[[Random, int], list[Json]]

    def title(self, size: int) -> str:
        return self.name.format(f"{size:,}" if size > 9999 else size)

    def requests(self, seed: int, size: int) -> list[Json]:
        """They ask for their timings."""
        rng = Random(f"{seed} {self.title(size)}")
        return [request | {"stats": True} for request in self.make(rng, size)]


def _ring(variables: int) -> Any:
    return flint.fmpz_mpoly_ctx.get([f"x{k + 1}" for k in range(variables)], "lex")


def signed(rng: Random, bits: int) -> int:
    return rng.choice([-1, 1]) * (1 + rng.getrandbits(bits))


def sparse(
    rng: Random, variables: int, terms: int = 45, degrees: range = range(22, 31), bits: int = 14
) -> Poly:
    """Each monomial deals a total degree from `degrees` among the variables."""
    chosen: dict[tuple[int, ...], int] = {}
    while len(chosen) < terms:
        dealt = Counter(rng.choices(range(variables), k=rng.choice(degrees)))
        chosen[tuple(dealt[k] for k in range(variables))] = signed(rng, bits)
    return _ring(variables).from_dict(chosen)


def _univariate(rng: Random, degree: int, bits: int) -> Poly:
    return _ring(1).from_dict({(k,): signed(rng, bits) for k in range(degree + 1)})


def _linear(rng: Random, variables: int, bits: int) -> Poly:
    return sum((signed(rng, bits) * x for x in _ring(variables).gens()), 1)


def _request(op: str, *args: object, **options: object) -> Json:
    return {"op": op, "args": [str(arg) for arg in args], **options}


def _expand(text: object) -> Json:
    return _request("normalize", text, conditions=False)


def _gcds(count: int, factor: Callable[[], Poly], **options: object) -> list[Json]:
    """Pairs of products that have one factor in common."""
    triples = ((factor(), factor(), factor()) for _ in range(count))
    return [_request("gcd", a * shared, b * shared, **options) for a, b, shared in triples]


def _fateman(_: Random, power: int) -> list[Json]:
    base = f"(1 + x + y + z + t)^{power}"
    return [_expand(f"{base}*({base} + 1)")]


def _monagan_pearce(_: Random, power: int) -> list[Json]:
    left, right = "1 + x + y + 2*z^2 + 3*t^3 + 5*u^5", "1 + u + t + 2*z^2 + 3*y^3 + 5*x^5"
    return [_expand(f"({left})^{power}*({right})^{power}")]


def _product(factor: Callable[[], Poly]) -> list[Json]:
    return [_expand(f"({factor()})*({factor()})")]


def _fraction_sums(rng: Random, count: int) -> list[Json]:
    """Dense numerators over products of a few linear forms, as in Lewis's Fermat tests."""

    def fraction(forms: list[Poly]) -> str:
        numerator = sparse(rng, 6, terms=400, degrees=range(8), bits=10)
        return f"({numerator})/({'*'.join(f'({form})' for form in rng.sample(forms, 3))})"

    families = ([_linear(rng, 6, 2) for _ in range(count - 1)] for _ in range(3))
    return [_expand(" + ".join(fraction(forms) for _ in range(count))) for forms in families]


def _lewis_wester(_: Random, terms: int) -> list[Json]:
    return [_expand(" + ".join(f"{k}*y*t^{k}/(y + {k}*t)^{k}" for k in range(1, terms + 1)))]


def _dense_gcd(rng: Random, power: int) -> list[Json]:
    return _gcds(1, lambda: _linear(rng, 7, 4) ** power + rng.randint(1, 9))


def _sparse_gcds(rng: Random, count: int, variables: int, terms: int, **options: str) -> list[Json]:
    return _gcds(count, lambda: sparse(rng, variables, terms), **options)


def _univariate_gcd(rng: Random, degree: int) -> list[Json]:
    return _gcds(1, lambda: _univariate(rng, degree // 2, 200))


def _reducible(rng: Random, variables: int, terms: int) -> Poly:
    return sparse(rng, variables, terms) * sparse(rng, variables, terms)


def _coprime_gcds(rng: Random, terms: int) -> list[Json]:
    return [_request("gcd", *(_reducible(rng, 8, terms) for _ in range(2))) for _ in range(15)]


def _univariate_factors(rng: Random, degree: int) -> list[Json]:
    return [_request("factor", math.prod(_univariate(rng, degree // 5, 30) for _ in range(5)))]


def _resultant(_: Random, degree: int) -> list[Json]:
    def generic(letter: str, degree: int) -> str:
        return " + ".join(f"{letter}{k}*x^{k}" for k in range(degree + 1))

    return [_request("resultant", generic("a", degree), generic("b", 5), var="x")]


AGAINST_FLINT = [
    Workload("Product: dense (Fateman), power {}", (20,), _fateman),
    Workload("Product: sparse (Monagan-Pearce), power {}", (7,), _monagan_pearce),
    Workload(
        "Product: one variable, degree {}",
        (10_000,),
        lambda r, n: _product(lambda: _univariate(r, n, 60)),
    ),
    Workload("Fractions: 6 variables, sums of {}", (8,), _fraction_sums),
    Workload("Fractions: Lewis-Wester D, {} terms", (36,), _lewis_wester),
    Workload(
        "Flat sum: 15 variables, {} terms",
        (43_000,),
        lambda r, n: [_expand(sparse(r, 15, terms=n, degrees=range(13, 14), bits=6))],
    ),
    Workload("Gcd: dense, 7 variables, power {}", (5,), _dense_gcd),
    Workload("Gcd: sparse, 5 variables, {} terms", (45,), lambda r, n: _sparse_gcds(r, 15, 5, n)),
    Workload("Gcd: sparse, 8 variables, {} terms", (45,), lambda r, n: _sparse_gcds(r, 15, 8, n)),
    Workload("Gcd: coprime, 8 variables, {} terms", (45,), _coprime_gcds),
    Workload(
        "Gcd: GF(p), 5 variables, {} terms",
        (45,),
        lambda r, n: _sparse_gcds(r, 15, 5, n, domain=f"GF({MERSENNE_61})"),
    ),
    Workload("Gcd: one variable, degree {}", (3000,), _univariate_gcd),
    Workload(
        "Factors: 5 variables, {} terms",
        (45,),
        lambda r, n: [_request("factor", _reducible(r, 5, n)) for _ in range(3)],
    ),
    Workload("Factors: one variable, degree {}", (300,), _univariate_factors),
    Workload("Resultant: generic, degrees {} and 5", (7,), _resultant),
    Workload(
        "Series: exp(sin(x)), {} terms",
        (600,),
        lambda _, n: [_request("series", "exp(sin(x))", var="x", order=n)],
    ),
]

FOR_THREADS = [
    Workload("Batch: {} sparse gcds", (60,), lambda r, n: _sparse_gcds(r, n, 5, 45)),
    Workload("Product: dense (Fateman), power {}", (20, 28), _fateman),
    Workload("Product: sparse (Monagan-Pearce), power {}", (10,), _monagan_pearce),
    Workload(
        "Product: 3 variables, {} terms of 100 bits",
        (3000,),
        lambda r, n: _product(lambda: sparse(r, 3, terms=n, degrees=range(60), bits=100)),
    ),
    Workload(
        "Product: one variable, degree {}, 1000 bits",
        (10_000,),
        lambda r, n: _product(lambda: _univariate(r, n, 1000)),
    ),
    Workload("Gcd: dense, 7 variables, power {}", (7,), _dense_gcd),
    Workload("Gcd: sparse, 5 variables, {} terms", (400,), lambda r, n: _sparse_gcds(r, 1, 5, n)),
    Workload("Gcd: one variable, degree {}", (20_000,), _univariate_gcd),
]


def matching(workloads: list[Workload], only: str) -> list[Workload]:
    return [each for each in workloads if re.search(only, each.name, re.IGNORECASE)]
