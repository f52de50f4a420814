"""Times ringfold beside its peers, checks the answers, and prints tables in Markdown."""

import argparse
import platform
import re
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from . import against_egg, against_flint, against_sympy, cold_start, small, threads
from .binary import ROOT, Binary
from .report import Section

PARTS = ["flint", "sympy", "egg", "threads", "start"]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    option = parser.add_argument
    option("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} [default: all]")
    option("--only", default="", metavar="REGEX", help="the workloads of flint and threads to run")
    option("--seed", type=int, default=1, help="for the generated inputs [default: 1]")
    option("--runs", type=int, default=3, help="the fastest of so many counts [default: 3]")
    option("--expressions", type=Path, metavar="JSONL", help='lines with "expr", for sympy')
    option("--identities", type=Path, metavar="JSONL", help='lines with "lhs" and "rhs", for egg')
    option("--chart", type=Path, metavar="SVG", help="[default: docs/speed.svg, unless --only]")
    option("--binary", type=Path, help="a ringfold to time [default: a release build]")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    return options


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return (
        f"{model[1] if model else platform.machine()}, {threads.cores()} cores, "
        f"{platform.system()}; Python {platform.python_version()}, "
        f"python-flint {version('python-flint')}, SymPy {version('sympy')}"
    )


def main() -> int:
    options = arguments()
    seed, only = options.seed, options.only
    expressions = small.expressions(options.expressions, seed)
    identities = small.identities(options.identities, seed)
    chart = options.chart or (None if only else ROOT / "docs" / "speed.svg")
    binary = Binary(options.binary or Binary.build(), options.runs)
    parts: dict[str, Callable[[], Section]] = {
        "flint": lambda: against_flint.run(binary, seed, only, chart),
        "sympy": lambda: against_sympy.run(binary, expressions),
        "egg": lambda: against_egg.run(binary, identities),
        "threads": lambda: threads.run(binary, seed, only, expressions),
        "start": lambda: cold_start.run(binary),
    }
    print(f"{machine()}; seed {seed}, the fastest of {options.runs} runs.")
    faults = 0
    for part in options.parts or PARTS:
        section = parts[part]()
        print(f"\n{section.markdown()}", flush=True)
        faults += len(section.faults)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
