"""`integrate` on fractions, beside SymPy's."""

import json
import random
import signal
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import mpmath
import sympy

from .binary import Binary
from .report import Section

# SymPy needs minutes for some integrands. They count as if they had taken this long.
LIMIT_SECONDS = 2.0
COUNT = 120

_FACTORS = ["x", "{} + {}*x", "{} + {}*x^2", "{} + {}*x + {}*x^2", "{} + {}*x^3", "{} + {}*x^4"]


class _Answer(NamedTuple):
    is_right: bool
    seconds: float


class _OutOfTime(BaseException):
    """Not an `Exception`, which SymPy might catch."""


def _give_up(*_: object) -> None:
    raise _OutOfTime


def integrands(path: Path | None, seed: int) -> list[str]:
    """A sample of a file's, or products of powers of short polynomials, half with parameters."""
    rng = random.Random(seed)
    if path:
        rows = [json.loads(line)["integrand"] for line in path.read_text().splitlines()]
        return rng.sample(rows, min(COUNT, len(rows)))

    def fraction(has_parameters: bool) -> str:
        names = iter("abcdfghkm")

        def power() -> str:
            shape = rng.choice(_FACTORS)
            slots = range(shape.count("{}"))
            values = [next(names) if has_parameters else rng.randint(1, 9) for _ in slots]
            return f"({shape.format(*values)})^{rng.randint(1, 3)}"

        return f"{power()}/(x^{rng.randint(0, 3)}*{power()})"

    return [fraction(index % 2 == 1) for index in range(COUNT)]


def _read(text: str) -> sympy.Expr:
    """Each letter is a symbol, and a sum over roots is SymPy's."""
    names = {name: sympy.Symbol(name) for name in "CEINOQS"}
    names["rootsum"] = lambda p, t, f: sympy.RootSum(
        sympy.Poly(p, t), sympy.Lambda(t, f), auto=False
    )
    return sympy.sympify(text, locals=names, rational=True)


def _is_integral(integral: sympy.Expr, integrand: sympy.Expr) -> bool:
    """Compares a central difference with the integrand, at one complex point."""
    x, rng = sympy.Symbol("x"), random.Random(0)
    symbols = sorted(integrand.free_symbols | {x}, key=str)
    point = {s: sympy.Float(rng.uniform(0.5, 2), 150) for s in symbols}
    point[x] += sympy.I / 7
    step = sympy.Float("1e-30", 150)

    def summed(term: sympy.Expr, at: dict[sympy.Symbol, sympy.Expr]) -> sympy.Expr:
        coefficients = [c.xreplace(at).evalf(150).as_real_imag() for c in term.poly.all_coeffs()]
        with mpmath.workdps(150):
            numbers = [mpmath.mpc(str(re), str(im)) for re, im in coefficients]
            roots = mpmath.polyroots(numbers, maxsteps=500, extraprec=1000)
            return sympy.Add(*(term.fun(sympy.sympify(root)) for root in roots))

    def value(at: dict[sympy.Symbol, sympy.Expr]) -> sympy.Expr:
        sums = {term: summed(term, at) for term in integral.atoms(sympy.RootSum)}
        return integral.xreplace(sums).xreplace(at).evalf(150)

    after, before = (value(point | {x: point[x] + h}) for h in (step, -step))
    wanted = integrand.xreplace(point).evalf(150)
    error = abs(((after - before) / (2 * step) - wanted).evalf(30) / (1 + abs(wanted)))
    return bool(error.is_comparable and error < 1e-20)


def _integrate(text: str) -> _Answer:
    integrand = _read(text)
    signal.signal(signal.SIGALRM, _give_up)
    start = time.perf_counter()
    try:
        signal.setitimer(signal.ITIMER_REAL, LIMIT_SECONDS)
        integral = sympy.integrate(integrand, sympy.Symbol("x"))
        signal.setitimer(signal.ITIMER_REAL, 0)
    except _OutOfTime:
        return _Answer(False, LIMIT_SECONDS)
    except (sympy.polys.polyerrors.BasePolynomialError, NotImplementedError):
        signal.setitimer(signal.ITIMER_REAL, 0)
        return _Answer(False, time.perf_counter() - start)
    seconds = time.perf_counter() - start
    return _Answer(_is_integral(integral, integrand), seconds)


def run(binary: Binary, texts: list[str]) -> Section:
    section = Section("Integrals", [f"{len(texts)} fractions", "SymPy", "ringfold", "Ratio"])
    requests = [{"op": "integrate", "args": [text], "var": "x", "stats": True} for text in texts]
    ours = binary.fastest(requests)
    for text, reply in zip(texts, ours.replies(), strict=True):
        if "error" in reply or not _is_integral(_read(reply["result"]), _read(text)):
            section.faults.append(f"`{text[:100]}` has a wrong integral, or none")
    if section.faults:
        return section
    # SymPy imports much on its first call.
    _integrate("1/(x^2 + w)")
    answers = [_integrate(text) for text in texts]
    theirs = [answer.seconds for answer in answers]
    mine = [reply["stats"]["compute_seconds"] for reply in ours.replies()]
    section.add("Right answers", str(sum(a.is_right for a in answers)), str(len(texts)), "")
    for name, slow, fast in [
        ("Milliseconds in all", sum(theirs), ours.seconds),
        ("Milliseconds, the median", median(theirs), median(mine)),
    ]:
        section.add(name, f"{1000 * slow:,.1f}", f"{1000 * fast:,.2f}", f"{slow / fast:.0f}")
    if stopped := theirs.count(LIMIT_SECONDS):
        section.notes.append(f"SymPy was stopped after {LIMIT_SECONDS:g} s on {stopped} of them.")
    return section
