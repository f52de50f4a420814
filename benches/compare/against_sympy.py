"""`normalize` on small expressions, beside SymPy's `cancel`."""

import signal
import time
from collections.abc import Callable
from statistics import geometric_mean, mean, median
from typing import NamedTuple

import sympy

from .binary import Binary, Json
from .report import Section
from .values import as_python, value

# SymPy needs minutes for a few expressions. They count as if they had taken this long.
LIMIT_SECONDS = 1.0

# ringfold answers all the expressions each time that SymPy has answered this many.
TURN = 20


class _Answer(NamedTuple):
    text: str | None
    seconds: float
    algebra_seconds: float


class _OutOfTime(BaseException):
    """Not an `Exception`, which SymPy might catch."""


def _give_up(*_: object) -> None:
    raise _OutOfTime


def within(seconds: float, work: Callable[[], object]) -> object:
    """What `work` returns, or `None` if it takes longer."""
    signal.signal(signal.SIGALRM, _give_up)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        result = work()
        signal.setitimer(signal.ITIMER_REAL, 0)
    except _OutOfTime:
        return None
    return result


def _cancel(text: str) -> _Answer:
    start = time.perf_counter()
    expression = sympy.sympify(text, rational=True)
    parsed = time.perf_counter()
    result = within(LIMIT_SECONDS, lambda: sympy.cancel(expression))
    if result is None:
        return _Answer(None, parsed - start + LIMIT_SECONDS, LIMIT_SECONDS)
    cancelled = time.perf_counter()
    return _Answer(str(result), time.perf_counter() - start, cancelled - parsed)


def run(binary: Binary, expressions: list[str]) -> Section:
    heads = [f"{len(expressions)} expressions", "SymPy, ms", "ringfold, ms", "Times as fast"]
    section = Section("Against SymPy", heads)
    requests: list[Json] = [{"op": "normalize", "args": [text]} for text in expressions]
    ours, timed = binary.fastest(requests), binary.fastest([r | {"stats": True} for r in requests])
    # SymPy imports much on its first call. It runs once, as it would answer again from its cache.
    _cancel("1/w + f(w)")
    answers, whole = [], []
    for index, text in enumerate(expressions):
        answers.append(_cancel(as_python(text)))
        # A run of ours is over in a moment. Taking turns exposes both sides to the same noise.
        if index % TURN == 0:
            whole.append(binary.once(requests).seconds)
    for text, reply, answer in zip(expressions, ours.replies(), answers, strict=True):
        if "error" in reply or value(as_python(reply["result"])) != value(as_python(text)):
            section.faults.append(f"`{text[:100]}` has a wrong answer, or none")
        elif answer.text and value(answer.text) != value(as_python(text)):
            section.notes.append(f"SymPy's answer to `{text[:100]}` has another value.")
    if section.faults:
        return section
    algebra = [answer.algebra_seconds for answer in answers]
    computing = [reply["stats"]["compute_seconds"] for reply in timed.replies()]
    for name, theirs, mine in [
        ("Text to text, in all", sum(answer.seconds for answer in answers), mean(whole)),
        ("Algebra alone, in all", sum(algebra), sum(computing)),
        ("Algebra alone, the geometric mean", geometric_mean(algebra), geometric_mean(computing)),
        ("Algebra alone, the median", median(algebra), median(computing)),
    ]:
        section.add(name, f"{1000 * theirs:,.2f}", f"{1000 * mine:,.3f}", f"{theirs / mine:.0f}")
    if stopped := sum(answer.text is None for answer in answers):
        section.notes.append(f"SymPy was stopped after {LIMIT_SECONDS:g} s on {stopped} of them.")
    return section
