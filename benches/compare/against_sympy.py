"""`normalize` on small expressions, beside SymPy's `cancel`."""

import time
from statistics import median

import sympy

from . import small
from .binary import Binary
from .report import Section
from .values import as_python, value


def _cancel(text: str) -> tuple[str, float, float]:
    """SymPy's answer, its time from text to text, and its time in `cancel`."""
    start = time.perf_counter()
    expression = sympy.sympify(text, rational=True)
    parsed = time.perf_counter()
    result = sympy.cancel(expression)
    cancelled = time.perf_counter()
    printed = str(result)
    return printed, time.perf_counter() - start, cancelled - parsed


def run(binary: Binary, expressions: list[str]) -> Section:
    heads = [f"{len(expressions)} expressions", "SymPy, ms", "ringfold, ms", "Times as fast"]
    section = Section("Against SymPy", heads)
    requests = [small.request("normalize", text) for text in expressions]
    ours, timed = binary.fastest(requests), binary.fastest([r | {"stats": True} for r in requests])
    # SymPy imports much on its first call. It runs once, as it would answer again from its cache.
    _cancel("1/w + f(w)")
    answers, whole, algebra = zip(*(_cancel(as_python(text)) for text in expressions), strict=True)
    for text, reply, answer in zip(expressions, ours.replies(), answers, strict=True):
        if "error" in reply or value(as_python(reply["result"])) != value(as_python(text)):
            section.faults.append(f"`{text[:100]}` has a wrong answer, or none")
        elif value(answer) != value(as_python(text)):
            section.notes.append(f"SymPy's answer to `{text[:100]}` has another value.")
    computing = [reply.get("stats", {}).get("compute_seconds", 0) for reply in timed.replies()]
    for name, theirs, mine in [
        ("Text to text, in all", sum(whole), ours.seconds),
        ("Algebra alone, in all", sum(algebra), sum(computing)),
        ("Algebra alone, the median", median(algebra), median(computing)),
    ]:
        section.add(name, f"{1000 * theirs:,.2f}", f"{1000 * mine:,.3f}", f"{theirs / mine:.0f}")
    return section
