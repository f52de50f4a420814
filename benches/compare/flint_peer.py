"""FLINT's answer to a request, and the check of ringfold's against it."""

import ctypes
import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import flint
import flint.types.fmpz_mpoly

from .binary import Json

# python-flint does not wrap all of FLINT. Its modules link FLINT, and so lead to its symbols.
_FLINT = ctypes.CDLL(flint.types.fmpz_mpoly.__file__)
_FLINT.fmpz_mpoly_q_get_str_pretty.restype = ctypes.c_void_p
_FLINT.fmpq_poly_get_str_pretty.restype = ctypes.c_void_p

# More than FLINT's context or one of its rational functions takes.
_STRUCT_BYTES = 1 << 13
_LEXICOGRAPHIC = 0

SERIES: dict[str, Callable[[Any], Any]] = {
    "exp(sin(x))": lambda x: x.sin().exp(),
    "tan(x)": lambda x: x.tan(),
    "log(1 + atan(x))": lambda x: (1 + x.atan()).log(),
    "1/(2 - exp(x))": lambda x: (2 - x.exp()).inv(),
    "sqrt(1 + sin(x))": lambda x: (1 + x.sin()).sqrt(),
    "x*exp(x)": lambda x: x * x.exp(),
}


@dataclass
class Answer:
    """Only FLINT's own calls are timed, and not the Python that moves data between its types."""

    texts: list[str] = field(default_factory=list)
    seconds: float = 0.0
    algebra_seconds: float = 0.0

    def timed(self, call: Callable[..., Any], *arguments: Any) -> Any:
        start = time.process_time()
        result = call(*arguments)
        self.seconds += time.process_time() - start
        return result

    def algebra(self, call: Callable[..., Any], *arguments: Any) -> Any:
        before = self.seconds
        result = self.timed(call, *arguments)
        self.algebra_seconds += self.seconds - before
        return result

    def take(self, printer: Callable[..., int], *arguments: Any) -> None:
        printed = ctypes.c_void_p(self.timed(printer, *arguments))
        self.texts.append(ctypes.string_at(printed).decode())
        _FLINT.flint_free(printed)


def version() -> str:
    return str(flint.__FLINT_VERSION__)


class _Ring:
    """The polynomials of a request."""

    def __init__(self, request: Json) -> None:
        found = set(re.findall(r"([a-z]+)(\d*)\b(?!\()", " ".join(request["args"]))) or {("x", "")}
        # In ringfold's order.
        self.names = ["".join(n) for n in sorted(found, key=lambda n: (n[0], int(n[1] or -1)))]
        self.modulus = int(request.get("domain", "0").strip("GF()"))

    def context(self, rational: bool = False) -> Any:
        if self.modulus:
            return flint.nmod_mpoly_ctx.get(self.names, modulus=self.modulus, ordering="lex")
        return (flint.fmpq_mpoly_ctx if rational else flint.fmpz_mpoly_ctx).get(self.names, "lex")

    def parse(self, text: str, rational: bool = False) -> Any:
        over_numbers: Any = flint.fmpq_mpoly if rational else flint.fmpz_mpoly
        return (flint.nmod_mpoly if self.modulus else over_numbers)(text, self.context(rational))

    def dense(self, poly: Any, rational: bool) -> Any:
        coefficients = [0] * (poly.total_degree() + 1)
        for (k,), c in poly.terms():
            coefficients[k] = c
        if self.modulus:
            return flint.nmod_poly(coefficients, self.modulus)
        return (flint.fmpq_poly if rational else flint.fmpz_poly)(coefficients)

    def printable(self, value: Any) -> Any:
        """python-flint prints dense polynomials in Python, and sparse ones in C."""
        if not isinstance(value, flint.nmod_poly | flint.fmpz_poly | flint.fmpq_poly):
            return value
        terms = {(k,): int(c) if self.modulus else c for k, c in enumerate(value.coeffs()) if c}
        return self.context(isinstance(value, flint.fmpq_poly)).from_dict(terms)


def _normalize(text: str, names: list[str]) -> Answer:
    """FLINT computes as it parses, so the parsing counts as algebra."""
    context, value = (ctypes.create_string_buffer(_STRUCT_BYTES) for _ in range(2))
    variables = (ctypes.c_char_p * len(names))(*map(str.encode, names))
    _FLINT.fmpz_mpoly_ctx_init(context, ctypes.c_long(len(names)), _LEXICOGRAPHIC)
    _FLINT.fmpz_mpoly_q_init(value, context)
    result = Answer()
    if result.algebra(_FLINT.fmpz_mpoly_q_set_str_pretty, value, text.encode(), variables, context):
        raise ValueError(f"FLINT cannot read {text[:80]}")
    result.take(_FLINT.fmpz_mpoly_q_get_str_pretty, value, variables, context)
    _FLINT.fmpz_mpoly_q_clear(value, context)
    _FLINT.fmpz_mpoly_ctx_clear(context)
    return result


def _interpolate(points: list[str]) -> Answer:
    """Through points with integer coordinates."""
    result, poly = Answer(), ctypes.create_string_buffer(_STRUCT_BYTES)
    columns = [(ctypes.c_long * len(points))() for _ in range(2)]
    for k, point in enumerate(points):
        for column, text in zip(columns, point.split("="), strict=True):
            result.timed(_FLINT.fmpz_set_str, ctypes.byref(column, 8 * k), text.encode(), 10)
    _FLINT.fmpq_poly_init(poly)
    result.algebra(_FLINT.fmpq_poly_interpolate_fmpz_vec, poly, *columns, ctypes.c_long(k + 1))
    result.take(_FLINT.fmpq_poly_get_str_pretty, poly, b"x")
    _FLINT.fmpq_poly_clear(poly)
    return result


def _series(request: Json, ring: _Ring) -> Answer:
    result, flint.ctx.cap = Answer(), request["order"]
    series = result.algebra(SERIES[request["args"][0]], flint.fmpq_series([0, 1]))
    if request.get("of") == "reversion":
        series = result.algebra(series.reversion)
    poly = ring.printable(flint.fmpq_poly(series.coeffs()))
    result.texts.append(result.timed(str, poly))
    return result


def answer(request: Json) -> Answer:
    """In FLINT's best type. The time leaves out finding the variables, which FLINT must be told."""
    op, args, ring, result = request["op"], request["args"], _Ring(request), Answer()
    if op == "normalize" and not ring.modulus:
        return _normalize(args[0], ring.names)
    if op == "interpolate":
        return _interpolate(args)
    if op == "series":
        return _series(request, ring)
    read = result.algebra if op == "normalize" else result.timed
    polys = [read(ring.parse, text.split("=")[-1]) for text in args]
    is_dense = len(ring.names) == 1 and op != "normalize"
    if is_dense:
        is_monic = polys[-1].leading_coefficient() == 1
        polys = [ring.dense(p, op == "xgcd" or op == "divide" and not is_monic) for p in polys]
    (a, *rest), var = polys, [] if is_dense else [request.get("var")]
    methods: dict[str, Callable[[], Any]] = {
        "normalize": lambda: [a],
        "gcd": lambda: [a.gcd(*rest)],
        "xgcd": lambda: a.xgcd(*rest),
        "divide": lambda: divmod(a, rest[0]) if is_dense else [a / rest[0], 0],
        "resultant": lambda: [a.resultant(*rest, *var)],
        "discriminant": lambda: [a.discriminant(*var)],
        "subs": lambda: [a(*rest) if is_dense else a.compose(*rest)],
        "factor": lambda: a.factor(),
        "squarefree": lambda: a.factor_squarefree(),
        "roots": lambda: (1, a.roots()),
    }
    values = result.algebra(methods[op])
    if op in ("factor", "squarefree", "roots"):
        constant, powers = values
        texts = (f"{result.timed(str, ring.printable(base))};{k}" for base, k in powers)
        result.texts = [str(constant), *sorted(texts)]
    else:
        result.texts = [result.timed(str, ring.printable(value)) for value in values]
    return result


def agrees(request: Json, reply: Json, expected: Answer) -> bool:
    """Whether the reply is exactly FLINT's answer, once FLINT has read both."""
    op, ring = request["op"], _Ring(request)
    if op in ("factor", "squarefree", "roots"):
        powers = reply["roots" if op == "roots" else "factors"]
        texts = sorted(f"{ring.parse(base)};{k}" for base, k in powers)
        return [reply.get("constant", "1"), *texts] == expected.texts
    result = reply["truncated" if op == "series" else "result"]

    def same(ours: str, theirs: str) -> bool:
        if ours.replace(" ", "") == theirs.replace(" ", ""):
            return True
        if op == "normalize" and not ring.modulus:
            return _normalize(ours, ring.names).texts == [theirs]
        return bool(ring.parse(ours, rational=True) == ring.parse(theirs, rational=True))

    results = result if isinstance(result, list) else [result]
    return len(results) == len(expected.texts) and all(map(same, results, expected.texts))
