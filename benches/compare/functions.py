"""`equal` on identities among functions, beside SymPy's `simplify` of their difference."""

import json
import random
import time
from pathlib import Path
from statistics import median

import sympy

from .against_sympy import within
from .binary import Binary
from .report import Section

# A row that takes SymPy longer counts as if it had taken this long, and as not proved.
LIMIT_SECONDS = 2.0

OUTER = ["sin", "cos", "tan", "exp", "log", "sqrt", "atan", "asin", "atanh", "cosh"]

Pair = tuple[str, str]


def _generated(seed: int, count: int) -> list[Pair]:
    """Two forms of the derivative of a product of calls."""
    rng, x = random.Random(seed), sympy.Symbol("x")
    pairs = []
    for _ in range(count):
        inner = ["x", "a*x + b", "x^2", "1/x", "2*x"]
        calls = [f"{rng.choice(OUTER)}({rng.choice(inner)})" for _ in range(2)]
        slope = sympy.diff(sympy.sympify(f"x*{calls[0]}/{calls[1]}"), x)
        pairs.append((str(slope), str(sympy.together(sympy.expand_trig(slope)))))
    return pairs


def identities(path: Path | None, seed: int, count: int) -> list[Pair]:
    """A sample of the rows of Rubi in a file, or without one generated pairs."""
    if path is None:
        return _generated(seed, count)
    rows = [json.loads(line) for line in path.read_text().splitlines()]
    pairs = [(row["lhs"], row["rhs"]) for row in rows if row["id"].startswith("rubi")]
    return random.Random(seed).sample(pairs, min(count, len(pairs)))


def _simplify(pair: Pair) -> tuple[bool, float]:
    names = {name: sympy.Symbol(name) for name in "CNOQS"}
    left, right = (sympy.sympify(text, names, rational=True) for text in pair)
    start = time.perf_counter()
    result = within(LIMIT_SECONDS, lambda: sympy.simplify(left - right))
    return result == 0, min(time.perf_counter() - start, LIMIT_SECONDS)


def run(binary: Binary, pairs: list[Pair]) -> Section:
    section = Section("Identities among functions", [f"{len(pairs)} pairs", "SymPy", "ringfold"])
    options = {"op": "equal", "constants": ["E", "I"], "stats": True}
    ours = binary.fastest([options | {"args": list(pair)} for pair in pairs])
    replies = ours.replies()
    for pair, reply in zip(pairs, replies, strict=True):
        if reply.get("result") not in ("equal", "unknown"):
            section.faults.append(f"`{pair[1][:100]}` has a wrong verdict, or none")
    if section.faults:
        return section
    # SymPy imports much on its first call.
    _simplify(("sin(w)^2", "1 - cos(w)^2"))
    theirs = [_simplify(pair) for pair in pairs]
    proved = [sum(row[0] for row in theirs), sum(reply["result"] == "equal" for reply in replies)]
    times = [[row[1] for row in theirs], [reply["stats"]["compute_seconds"] for reply in replies]]
    totals = [sum(times[0]), ours.seconds]
    section.add("Proved", *(f"{count / len(pairs):.1%}" for count in proved))
    section.add("Mean, ms", *(f"{1000 * total / len(pairs):,.2f}" for total in totals))
    section.add("Median, ms", *(f"{1000 * median(each):,.2f}" for each in times))
    section.notes.append(
        f"ringfold is {totals[0] / totals[1]:.0f} times as fast in the mean, with its start "
        f"and its reading counted. SymPy is stopped after {LIMIT_SECONDS:g} s on a pair."
    )
    return section
