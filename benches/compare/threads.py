"""Two threads beside one: on batches, and on single large requests."""

import os
import re
from itertools import chain

from . import small, workloads
from .binary import Binary, Run
from .report import Section

# The small expressions take only milliseconds, so their batch repeats them.
REPEATS = 20

# Both cores are seldom quiet together, so this part makes more runs than the others.
MORE_RUNS = 3


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _without_timings(run: Run) -> list[bytes]:
    return [re.sub(rb',"stats":\{[^}]*\}', b"", line) for line in run.lines]


def run(binary: Binary, seed: int, only: str, expressions: list[str]) -> Section:
    heads = ["Workload", "One thread, seconds", "Speed-up, text to text", "Algebra alone"]
    heads += ["Two processes"]
    section = Section("Two threads against one", heads)
    batch = [small.request("normalize", text) for text in expressions] * REPEATS
    name = f"Batch: {len(batch):,} small expressions"
    first = [(name, batch)] if re.search(only, name, re.IGNORECASE) else []
    large = (
        (workload.title(size), workload.requests(seed, size))
        for workload in workloads.matching(workloads.FOR_THREADS, only)
        for size in workload.sizes
    )

    for name, requests in chain(first, large):
        ones, twos, apart, same = [], [], [], True
        # Taking turns exposes all to the same noise.
        for _ in range(binary.runs * MORE_RUNS):
            ones.append(binary.once(requests, 1))
            twos.append(binary.once(requests, 2))
            apart.append(binary.side_by_side(requests))
            same &= _without_timings(ones[-1]) == _without_timings(twos[-1])
            ones, twos = ([min(runs, key=lambda run: run.seconds)] for runs in (ones, twos))
        one, two = ones[0], twos[0]
        machine = f"{2 * one.seconds / min(apart):.2f}"
        if errors := one.errors():
            section.faults.append(f"{name}: {errors[0][:100]}")
        elif not same:
            section.faults.append(f"{name}: two threads give other bytes")
        else:
            whole = one.seconds / two.seconds
            if len(requests) > 1:
                # The requests of a batch overlap, so their timings do not add up to anything.

                section.add(name, f"{one.seconds:.3f}", f"{whole:.2f}", "", machine)
                continue
            algebra = one.phase_seconds("compute") / two.phase_seconds("compute")
            section.add(name, f"{one.seconds:.3f}", f"{whole:.2f}", f"{algebra:.2f}", machine)
    if cores() < 2:
        section.notes.append("This machine has only one core to run on.")
    return section
