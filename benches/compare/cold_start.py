"""A whole run of the command, beside a process that does nothing."""

import shlex
import shutil
import subprocess
import time
from statistics import median

from .binary import Binary
from .report import Section

STARTS = 300

# Only the second needs the rule packs.
ARGUMENTS = [["equal", "x", "x"], ["equal", "sin(x)^2 + cos(x)^2", "1"]]


def _seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def run(binary: Binary) -> Section:
    section = Section("Cold start", ["Command", f"Median of {STARTS}, ms", "Ratio"])
    commands = {"true": [shutil.which("true") or "true"]}
    commands |= {shlex.join(["ringfold", *each]): [str(binary.path), *each] for each in ARGUMENTS}
    rounds = [[_seconds(command) for command in commands.values()] for _ in range(STARTS)]
    medians = [median(times) for times in zip(*rounds, strict=True)]
    for name, seconds in zip(commands, medians, strict=True):
        section.add(f"`{name}`", f"{1000 * seconds:.2f}", f"{seconds / medians[0]:.2f}")
    return section
