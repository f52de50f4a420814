"""`simplify` beside SymPy's: sizes by group, with each source switched off in turn, and times."""

import json
import random
import re
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, mean

import sympy

from .against_sympy import within
from .binary import Binary
from .report import Section

# SymPy gets a sample. A row that takes it longer counts as if it had taken this long, unchanged.
SAMPLE, LIMIT_SECONDS = 200, 10.0

FRACTIONS = ["algebra", "rules"]
FUNCTIONS = ["reduction", "values", "laws", "recognition", *FRACTIONS]
TOKEN = re.compile(r"\d+\.?\d*(?:[eE][-+]?\d+)?|\w+|\*\*|\S")
NAME = re.compile(r"\b([A-Za-z_]\w*)(\(?)")
SPELLINGS = {"abs": "Abs", "ceil": "ceiling", "conj": "conjugate", "min": "Min", "max": "Max"}


@dataclass(frozen=True)
class Case:
    expr: str
    group: str
    goal: int


def size(text: str) -> int:
    """Numbers, names and binary operators. Brackets and a leading minus are free."""
    tokens = TOKEN.findall(text)
    ends_operand = [False] + [token == ")" or token[-1].isalnum() for token in tokens]
    return sum(
        token not in "()," and (token != "-" or ends_operand[at]) for at, token in enumerate(tokens)
    )


def _rows(path: Path) -> list[dict[str, str]]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def _sympy(case: Case, constants: list[str]) -> tuple[str, float]:
    def meaning(name: str, is_call: bool) -> object:
        if is_call:
            return getattr(sympy.functions, SPELLINGS.get(name, name), None) or sympy.Function(name)
        return getattr(sympy, name) if name in ["pi", *constants] else sympy.Symbol(name)

    names = {name: meaning(name, bool(call)) for name, call in NAME.findall(case.expr)}
    # Reading counts, since SymPy simplifies as it reads.
    start = time.perf_counter()
    result = within(
        LIMIT_SECONDS, lambda: sympy.simplify(sympy.sympify(case.expr, names, rational=True))
    )
    return case.expr if result is None else str(result), time.perf_counter() - start


def _run(
    title: str, binary: Binary, cases: list[Case], sources: list[str], constants: list[str]
) -> Section:
    groups = sorted({case.group for case in cases})
    section = Section(title, [f"{len(cases):,} expressions", *groups, "all", "Reached", "ms each"])

    def add(name: str, own: list[Case], results: list[str], seconds: float) -> None:
        ratios = [(c.group, size(text) / c.goal) for c, text in zip(own, results, strict=True)]
        by_group = [[r for of, r in ratios if group in (of, "all")] for group in [*groups, "all"]]
        means = [f"{geometric_mean(each):.3f}" if each else "" for each in by_group]
        each = f"{1000 * seconds / len(own):.1f}" if seconds else ""
        section.add(name, *means, f"{mean(r <= 1 for _, r in ratios):.1%}", each)

    def ours(name: str, own: list[Case], options: dict[str, object]) -> float:
        options |= {"op": "simplify", "constants": constants}
        run = binary.once([options | {"args": [case.expr]} for case in own])
        add(name, own, [reply["result"] for reply in run.replies()], run.seconds)
        return run.seconds

    add("Input", cases, [case.expr for case in cases], 0)
    ours("ringfold", cases, {})
    for source in sources:
        ours(f"without `{source}`", cases, {"without": [source]})
    sample = random.Random(1).sample(cases, min(SAMPLE, len(cases)))
    seconds = ours(f"ringfold, on {len(sample)}", sample, {})
    # SymPy imports much on its first call.
    _sympy(Case("sin(w)/w + 1/w", "", 1), [])
    results, times = zip(*(_sympy(case, constants) for case in sample), strict=True)
    add(f"SymPy, on {len(sample)}", sample, list(results), sum(times))
    section.notes.append(f"SymPy's `simplify` takes {sum(times) / seconds:.0f} times as long.")
    return section


def of_fractions(binary: Binary, path: Path | None) -> Section:
    """The goal of a row is its `peer_size`."""
    title = "Sizes of fractions"
    if path is None:
        return Section(title, ["Not measured: it needs `--shrink`"])
    cases = [Case(row["expr"], row["group"], int(row["peer_size"])) for row in _rows(path)]
    return _run(title, binary, cases, FRACTIONS, [])


def of_functions(binary: Binary, path: Path | None) -> Section:
    """The input is the larger side of an identity, and the goal is the other."""
    title, cases = "Sizes with functions", []
    if path is None:
        return Section(title, ["Not measured: it needs `--rubi`"])
    for row in _rows(path):
        small, large = sorted((row["lhs"], row["rhs"]), key=size)
        if row["holds_for"] == "complex" and size(small) < size(large):
            cases.append(Case(large, row["group"].split()[0], size(small)))
    return _run(title, binary, cases, FUNCTIONS, ["E", "I"])
