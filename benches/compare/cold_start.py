"""A whole `ringfold equal x x`, beside a process that does nothing."""

import shutil
import subprocess
import time
from statistics import median

from .binary import Binary
from .report import Section

STARTS = 300


def _seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def run(binary: Binary) -> Section:
    section = Section("Cold start", ["Command", f"Median of {STARTS}, ms", "Ratio"])
    commands = [[shutil.which("true") or "true"], [str(binary.path), "equal", "x", "x"]]
    pairs = [[_seconds(command) for command in commands] for _ in range(STARTS)]
    trivial, ours = map(median, zip(*pairs, strict=True))
    for name, seconds in [("`true`", trivial), ("`ringfold equal x x`", ours)]:
        section.add(name, f"{1000 * seconds:.2f}", f"{seconds / trivial:.2f}")
    return section
