"""FLINT's answer to a request, and the check of ringfold's against it."""

import ctypes
import re
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import flint
import flint.types.fmpz_mpoly

from .binary import Json

# python-flint does not wrap rational functions. Its modules link FLINT, and so lead to its symbols.
_FLINT = ctypes.CDLL(flint.types.fmpz_mpoly.__file__)
_FLINT.fmpz_mpoly_q_get_str_pretty.restype = ctypes.c_void_p

# More than FLINT's context or one of its rational functions takes.
_STRUCT_BYTES = 1 << 13
_LEXICOGRAPHIC = 0


@dataclass
class Answer:
    text: str
    seconds: float
    algebra_seconds: float


class _Clock:
    """Times a whole answer, and the one call in it that is the algebra."""

    def __init__(self) -> None:
        self.start, self.algebra_seconds = time.perf_counter(), 0.0

    def algebra(self, call: Callable[[], Any]) -> Any:
        start = time.perf_counter()
        result = call()
        self.algebra_seconds = time.perf_counter() - start
        return result

    def stop(self, text: str) -> Answer:
        return Answer(text, time.perf_counter() - self.start, self.algebra_seconds)


def version() -> str:
    return str(flint.__FLINT_VERSION__)


def _names(request: Json) -> list[str]:
    """The variables, in ringfold's order."""
    names = set(re.findall(r"([a-z]+)(\d*)\b(?!\()", " ".join(request["args"])))
    return ["".join(name) for name in sorted(names, key=lambda n: (n[0], int(n[1] or -1)))]


def _ring(request: Json) -> Callable[[str], Any]:
    """The parser of polynomials over the request's domain."""
    if "domain" in request:
        modulus = int(request["domain"].strip("GF()"))
        residues = flint.nmod_mpoly_ctx.get(_names(request), modulus=modulus, ordering="lex")
        return lambda text: flint.nmod_mpoly(text, residues)
    integers = flint.fmpz_mpoly_ctx.get(_names(request), "lex")
    return lambda text: flint.fmpz_mpoly(text, integers)


def _normalize(text: str, names: list[str]) -> Answer:
    """FLINT computes as it parses, so the parsing counts as algebra."""
    context, value = (ctypes.create_string_buffer(_STRUCT_BYTES) for _ in range(2))
    variables = (ctypes.c_char_p * len(names))(*map(str.encode, names))
    _FLINT.fmpz_mpoly_ctx_init(context, ctypes.c_long(len(names)), _LEXICOGRAPHIC)
    _FLINT.fmpz_mpoly_q_init(value, context)
    clock, parse = _Clock(), _FLINT.fmpz_mpoly_q_set_str_pretty
    if clock.algebra(lambda: parse(value, text.encode(), variables, context)) != 0:
        raise ValueError(f"FLINT cannot read {text[:80]}")
    printed = ctypes.c_void_p(_FLINT.fmpz_mpoly_q_get_str_pretty(value, variables, context))
    result = clock.stop(ctypes.string_at(printed).decode())
    _FLINT.flint_free(printed)
    _FLINT.fmpz_mpoly_q_clear(value, context)
    _FLINT.fmpz_mpoly_ctx_clear(context)
    return result


def _factors_text(constant: object, factors: list[tuple[Any, int]]) -> str:
    return "*".join([str(constant), *sorted(f"({factor})^{k}" for factor, k in factors)])


def answer(request: Json) -> Answer:
    """The time leaves out finding the variables, which FLINT must be told."""
    op, args = request["op"], request["args"]
    if op == "normalize":
        return _normalize(args[0], _names(request))
    parse, clock = _ring(request), _Clock()
    if op == "series" and args == ["exp(sin(x))"]:
        flint.ctx.cap = request["order"]
        series = clock.algebra(lambda: flint.fmpq_series([0, 1]).sin().exp())
        return clock.stop(" + ".join(f"({c})*x^{k}" for k, c in enumerate(series.coeffs())))
    first, *others = map(parse, args)
    if op == "gcd":
        return clock.stop(str(clock.algebra(lambda: first.gcd(*others))))
    if op == "resultant":
        return clock.stop(str(clock.algebra(lambda: first.resultant(*others, request["var"]))))
    if op == "factor":
        return clock.stop(_factors_text(*clock.algebra(first.factor)))
    raise ValueError(f"FLINT has no answer to {op} {args[0][:80]}")


def agrees(request: Json, reply: Json, expected: Answer) -> bool:
    """Whether the reply is exactly FLINT's answer, once FLINT has written both."""
    op = request["op"]
    if op == "factor":
        factors = [(_ring(request)(factor), k) for factor, k in reply["factors"]]
        return _factors_text(reply["constant"], factors) == expected.text
    texts = [reply["truncated" if op == "series" else "result"], expected.text]
    if len({text.replace(" ", "") for text in texts}) == 1:
        return True
    if op in ("normalize", "series"):
        return len({_normalize(text, _names(request)).text for text in texts}) == 1
    return str(_ring(request)(texts[0])) == expected.text
