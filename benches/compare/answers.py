"""Verdicts on answers in LaTeX through Python, beside Math-Verify."""

import importlib
import json
import random
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from statistics import median

from .binary import ROOT
from .report import Section

# The expected answer, the given one, and whether they are equal.
Pair = tuple[str, str, bool]

# `equal_many` gets the pairs so many times over, since a few hundred take it no time.
COPIES = 50

# Equal answers, in integers `a < b` and `c` that are at least 2. Capitals are computed from them.
SHAPES = [
    (r"\frac{<a>}{<b>}", r"\dfrac{<AC>}{<BC>}"),
    (r"<c>\frac{<a>}{<b>}", r"\frac{<MIXED>}{<b>}"),
    (r"\frac{<c>}{9}", r"0.\overline{<c>}"),
    (r"<b>{,}<c>00", r"<THOUSANDS>"),
    (r"<c>\sqrt{<b>}", r"\sqrt{<BCC>}"),
    (r"\frac{<c>}{\sqrt{<b>}}", r"\frac{<c>\sqrt{<b>}}{<b>}"),
    (r"\frac{<a>\pi}{<c>}", r"\frac{<a>}{<c>}\pi"),
    (r"(x + <a>)(x + <c>)", r"x^2 + <SUM>x + <AC>"),
    (r"\ln <AC>", r"\ln <a> + \ln <c>"),
    (r"<b> - <c>\sin^2 x", r"<b> - <c> + <c>\cos^2 x"),
]


def _generated(seed: int, count: int) -> list[Pair]:
    """Half are equal. In the others one side was written for another `a` and `c`."""
    rng, pairs = random.Random(seed), []

    def filled(shape: str, a: int, b: int, c: int) -> str:
        values = {"a": a, "b": b, "c": c, "AC": a * c, "BC": b * c, "BCC": b * c * c, "SUM": a + c}
        values |= {"MIXED": b * c + a, "THOUSANDS": 1000 * b + 100 * c}
        for name, value in values.items():
            shape = shape.replace(f"<{name}>", str(value))
        return shape

    for _ in range(count):
        (expected, given), is_equal = rng.choice(SHAPES), rng.random() < 0.5
        a, b, c = rng.randint(8, 40), rng.randint(42, 99), rng.randint(2, 7)
        off = 0 if is_equal else 1
        boxed = rf"\boxed{{{filled(given, a + off, b, c + off)}}}"
        pairs.append((filled(expected, a, b, c), boxed, is_equal))
    return pairs


def pairs(path: Path | None, seed: int) -> list[Pair]:
    if path is None:
        return _generated(seed, 400)
    rows = [json.loads(line) for line in path.read_text().splitlines() if line.strip()]
    return [(row["a"], row["b"], row["equal"]) for row in rows]


def _install(wheel: Path | None) -> None:
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "math-verify==0.9.0"], stdout=sys.stderr, check=True)
    subprocess.run([*pip, "--force-reinstall", str(wheel or ROOT)], stdout=sys.stderr, check=True)
    importlib.invalidate_caches()


def _timed(judge: Callable[[str, str], bool], pairs: list[Pair]) -> tuple[list[bool], list[float]]:
    verdicts, seconds = [], []
    for expected, given, _ in pairs:
        start = time.perf_counter()
        verdicts.append(judge(expected, given))
        seconds.append(time.perf_counter() - start)
    return verdicts, seconds


def run(wheel: Path | None, pairs: list[Pair], runs: int) -> Section:
    _install(wheel)
    import math_verify
    import ringfold
    import sympy.core.cache

    warnings.simplefilter("ignore", ringfold.RingfoldWarning)

    def theirs(expected: str, given: str) -> bool:
        sides = [
            math_verify.parse(text if "$" in text else f"${text}$") for text in (expected, given)
        ]
        return bool(math_verify.verify(*sides))

    def ours(expected: str, given: str) -> bool:
        try:
            return bool(ringfold.equal(expected, given, input="latex", timeout=5))
        except ringfold.Error:
            return False

    def fastest(judge: Callable[[str, str], bool]) -> tuple[list[bool], list[float]]:
        # The first pass is not counted: in it Math-Verify's parser builds its tables.
        passes = []
        for _ in range(1 + runs):
            sympy.core.cache.clear_cache()
            passes.append(_timed(judge, pairs))
        return min(passes[1:], key=lambda each: sum(each[1]))

    def at_once() -> float:
        start = time.perf_counter()
        ringfold.equal_many([pair[:2] for pair in pairs] * COPIES, input="latex", timeout=5)
        return (time.perf_counter() - start) / COPIES

    section = Section(
        "Answers in LaTeX, from Python", [f"{len(pairs)} pairs", "Math-Verify", "ringfold"]
    )
    sides = [fastest(theirs), fastest(ours)]
    verdicts, times = [side[0] for side in sides], [side[1] for side in sides]
    many = min(at_once() for _ in range(runs))
    marks = [list(zip(each, (pair[2] for pair in pairs), strict=True)) for each in verdicts]
    section.add(
        "Right verdicts", *(f"{sum(said == is_so for said, is_so in each)}" for each in marks)
    )
    section.add("Wrong answers accepted", *(f"{each.count((True, False))}" for each in marks))
    section.add("Mean, ms", *(f"{1000 * sum(each) / len(pairs):.3f}" for each in times))
    section.add("Median, ms", *(f"{1000 * median(each):.3f}" for each in times))
    section.notes.append(
        f"`equal` is {sum(times[0]) / sum(times[1]):.0f} times as fast as Math-Verify "
        f"{version('math-verify')} in the mean, and `equal_many` on all cores "
        f"{sum(times[0]) / many:.0f} times.\nBoth read the texts, have a timeout of 5 s, and are "
        "warmed up. A pair that is refused or undecided counts as not equal."
    )
    proved = ringfold.equal_many([pair[:2] for pair in pairs], input="latex")
    for (expected, given, is_equal), verdict in zip(pairs, proved, strict=True):
        if verdict.result == ("different" if is_equal else "equal"):
            section.faults.append(f"`{expected}` and `{given}` are called {verdict}")
    return section
