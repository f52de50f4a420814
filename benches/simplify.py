"""`simplify` beside SymPy's: time, and size by group with parts of the search switched off.

    python benches/simplify.py CORPUS [--binary PATH]

CORPUS has one JSON object a line: `expr`, its `group`, and `peer_size`, the least size that any
peer reaches. It needs SymPy and a release build. Times are CPU times on one thread.
"""

import argparse
import json
import re
import resource
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

import sympy

ALGEBRA: dict[str, object] = {"rules": ["ring", "field"]}
SETTINGS: dict[str, dict[str, object]] = {
    "ringfold": ALGEBRA,
    "rules off": {"rules": []},
    "candidates off": ALGEBRA | {"candidates": False},
    "effort low": ALGEBRA | {"effort": "low"},
    "effort high": ALGEBRA | {"effort": "high"},
    "with the function packs": {},
}
TOKEN = re.compile(r"\d+\.?\d*(?:[eE][-+]?\d+)?|\w+|\*\*|\S")
NAME = re.compile(r"\b([A-Za-z_]\w*)(\(?)")


@dataclass(frozen=True)
class Case:
    expr: str
    group: str
    peer_size: int


@dataclass(frozen=True)
class Run:
    results: list[str]
    seconds: float


def size(text: str) -> int:
    """Numbers, names and binary operators. Brackets and a leading minus are free."""
    tokens = TOKEN.findall(text)
    ends_operand = [False] + [token == ")" or token[-1].isalnum() for token in tokens]
    return sum(
        token not in "()," and (token != "-" or ends_operand[at]) for at, token in enumerate(tokens)
    )


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_ringfold(binary: Path, cases: Sequence[Case], options: dict[str, object]) -> Run:
    """The time is that of the whole process, with reading and printing."""
    requests = [json.dumps({"op": "simplify", "args": [case.expr]} | options) for case in cases]
    command = [str(binary), "batch", "--threads", "1"]
    start = children_seconds()
    output = subprocess.check_output(command, input="\n".join(requests), text=True)
    seconds = children_seconds() - start
    return Run([json.loads(line)["result"] for line in output.splitlines()], seconds)


def run_sympy(cases: Sequence[Case], knows_functions: bool) -> Run:
    """The time is that of `simplify` alone."""

    def meaning(name: str, is_call: bool) -> object:
        if not is_call:
            return sympy.Symbol(name)
        known = getattr(sympy.functions, name, None) if knows_functions else None
        return known or sympy.Function(name)

    # SymPy imports much on its first call.
    sympy.simplify(sympy.sympify("sin(w)/w + 1/w"))
    results, seconds = [], 0.0
    for case in cases:
        names = {name: meaning(name, bool(call)) for name, call in NAME.findall(case.expr)}
        expression = sympy.sympify(case.expr, locals=names, rational=True)
        start = time.process_time()
        result = sympy.simplify(expression)
        seconds += time.process_time() - start
        results.append(str(result))
    return Run(results, seconds)


def row(name: str, run: Run, cases: Sequence[Case], groups: Sequence[str]) -> list[str]:
    pairs = zip(cases, run.results, strict=True)
    ratios = [(case.group, size(result) / case.peer_size) for case, result in pairs]
    means = [geometric_mean(r for own, r in ratios if group in (own, "all")) for group in groups]
    larger = sum(ratio > 1 for _, ratio in ratios) / len(cases)
    each = f"{1000 * run.seconds / len(cases):.1f}" if run.seconds else ""
    return [name, *(f"{mean:.3f}" for mean in means), f"{larger:.1%}", each]


def main() -> None:
    parser = argparse.ArgumentParser(description="Compares `simplify` with SymPy's.")
    parser.add_argument("corpus", type=Path)
    default = Path(__file__).resolve().parent.parent / "target/release/ringfold"
    parser.add_argument("--binary", type=Path, default=default)
    parser.add_argument("--functions", action="store_true", help="also let SymPy know functions")
    arguments = parser.parse_args()
    lines = map(json.loads, arguments.corpus.read_text(encoding="utf-8").splitlines())
    cases = [Case(line["expr"], line["group"], line["peer_size"]) for line in lines]
    groups = [*sorted({case.group for case in cases}), "all"]

    runs = {"input": Run([case.expr for case in cases], 0), "SymPy": run_sympy(cases, False)}
    runs |= {name: run_ringfold(arguments.binary, cases, o) for name, o in SETTINGS.items()}
    if arguments.functions:
        sympy.core.cache.clear_cache()
        runs["SymPy, knowing functions"] = run_sympy(cases, True)

    heads = ["Size against the peer", *groups, "Larger on", "ms each"]
    rows = [row(name, run, cases, groups) for name, run in runs.items()]
    for cells in [heads, ["---"] * len(heads), *rows]:
        print("|", " | ".join(cells), "|")
    print(f"\nSymPy takes {runs['SymPy'].seconds / runs['ringfold'].seconds:.1f} times as long.")


if __name__ == "__main__":
    main()
