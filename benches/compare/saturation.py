"""Plain saturation, beside egg and egglog on the same rules."""

import json
import re
import subprocess
import time

from egglog import bindings

from .binary import ROOT, Json
from .report import Section

OPERATORS = {"+": "Add", "*": "Mul", "f": "F"}


def _in_egglog(term: str) -> str:
    def spell(token: re.Match[str]) -> str:
        word = token[0]
        return OPERATORS.get(word) or (word[1:] if word[0] == "?" else f'(Var "{word}")')

    return re.sub(r"[^\s()]+", spell, term)


def _egglog(workload: Json) -> tuple[int, float]:
    """The nodes at the end, and the seconds."""
    graph = bindings.EGraph()

    def run(program: str) -> list[object]:
        return list(graph.run_program(*graph.parse_program(program)))

    run(f"(datatype T (Var String) {' '.join(f'({op} T T)' for op in OPERATORS.values())})")
    for left, right in workload["rules"]:
        run(f"(rewrite {_in_egglog(left)} {_in_egglog(right)})")
    start = time.perf_counter()
    run(f"{_in_egglog(workload['term'])} (run-schedule (saturate (run)))")
    seconds = time.perf_counter() - start
    sizes = (run(f"(print-size {name})")[0] for name in ["Var", *OPERATORS.values()])
    return sum(size.size for size in sizes if isinstance(size, bindings.PrintFunctionSize)), seconds


def _once() -> list[Json]:
    command = ["cargo", "bench", "--quiet", "--bench", "saturation"]
    output = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    workloads = [json.loads(line) for line in output.splitlines()]
    return [workload | {"egglog": _egglog(workload)} for workload in workloads]


def run(runs: int) -> Section:
    peers = ["ringfold", "egg", "egglog"]
    section = Section("Plain saturation", ["Workload", "Nodes", *(f"{x}, seconds" for x in peers)])
    for trials in zip(*(_once() for _ in range(runs)), strict=True):
        name, nodes = trials[0]["name"], {trial[peer][0] for trial in trials for peer in peers}
        if len(nodes) > 1:
            section.faults.append(f"{name}: the graphs have {sorted(nodes)} nodes")
        seconds = [min(trial[peer][1] for trial in trials) for peer in peers]
        section.add(name, f"{max(nodes):,}", *(f"{each:.2f}" for each in seconds))
    return section
