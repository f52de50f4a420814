"""Times ringfold beside its peers, checks the answers, and prints the tables of BENCH.md."""

import argparse
import os
import platform
import re
import subprocess
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from . import (
    against_egg,
    against_flint,
    against_singular,
    against_sympy,
    answers,
    cold_start,
    digits,
    flint_peer,
    functions,
    integrals,
    report,
    saturation,
    sizes,
    small,
    sweep,
    threads,
    vectors,
)
from .binary import ROOT, Binary

PARTS = [
    "flint",
    "sweep",
    "singular",
    "sympy",
    "shrink",
    "smaller",
    "functions",
    "integrals",
    "digits",
    "answers",
    "egg",
    "saturation",
    "vectors",
    "threads",
    "start",
]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    option = parser.add_argument
    option("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} [default: all]")
    option("--write", action="store_true", help="put the tables of a whole run into BENCH.md")
    option("--only", default="", metavar="REGEX", help="the large workloads to run")
    option("--seed", type=int, default=1, help="for the generated inputs [default: 1]")
    option("--runs", type=int, default=3, help="the fastest of so many counts [default: 3]")
    option("--seconds", type=float, default=0.05, help="where the sweep stops [default: 0.05]")
    option("--expressions", type=Path, metavar="JSONL", help='lines with "expr", for sympy')
    option("--identities", type=Path, metavar="JSONL", help='lines with "lhs" and "rhs", for egg')
    option("--shrink", type=Path, metavar="JSONL", help='with "expr", "group" and "peer_size"')
    option("--rubi", type=Path, metavar="JSONL", help="identities, for functions and smaller")
    option("--integrands", type=Path, metavar="JSONL", help='lines with "integrand", for integrals')
    option("--answers", type=Path, metavar="JSONL", help='with "a", "b" and "equal", for answers')
    option("--chart", type=Path, metavar="SVG", help="[default: docs/speed.svg, in a whole run]")
    option("--binary", type=Path, help="a ringfold to time [default: a release build]")
    option("--wheel", type=Path, help="a Python package to time [default: a release build]")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    if not (options.parts or options.only):
        options.chart = options.chart or ROOT / "docs" / "speed.svg"
    elif options.write:
        parser.error("--write needs a whole run, with no PART and no --only")
    return options


def setting(seed: int, runs: int) -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    rust = subprocess.check_output(["rustc", "--version"], cwd=ROOT, text=True).split()[1]
    egg = re.findall(r'name = "egg"\nversion = "(.*)"', (ROOT / "Cargo.lock").read_text())[0]
    busy = "\n**The machine was busy with other work, which lowers the gains of threads most.**"
    return (
        f"Measured on {model[1] if model else platform.machine()}, {threads.cores()} cores, "
        f"{platform.system()}, with seed {seed} and the fastest of {runs} runs.\n"
        f"Rust {rust}, FLINT {flint_peer.version()} (python-flint {version('python-flint')}), "
        f"SymPy {version('sympy')} on Python {platform.python_version()}, egg {egg}, "
        f"egglog {version('egglog')}."
        f"{busy if os.getloadavg()[0] > threads.cores() else ''}"
    )


def main() -> int:
    options = arguments()
    seed, only = options.seed, options.only
    expressions = small.expressions(options.expressions, seed)
    identities = small.identities(options.identities, seed)
    pairs = answers.pairs(options.answers, seed)
    # The part in Python has no use for the command.
    path = options.binary or (Path() if options.parts == ["answers"] else Binary.build())
    binary = Binary(path, options.runs)
    parts: dict[str, Callable[[], report.Section]] = {
        "flint": lambda: against_flint.standard(binary, seed, only, options.chart),
        "sweep": lambda: sweep.run(binary, seed, only, options.seconds),
        "singular": lambda: against_singular.run(binary),
        "digits": lambda: digits.run(binary),
        "sympy": lambda: against_sympy.run(binary, expressions),
        "shrink": lambda: sizes.of_fractions(binary, options.shrink),
        "smaller": lambda: sizes.of_functions(binary, options.rubi),
        "functions": lambda: functions.run(binary, functions.identities(options.rubi, seed, 200)),
        "integrals": lambda: integrals.run(binary, integrals.integrands(options.integrands, seed)),
        "answers": lambda: answers.run(options.wheel, pairs, options.runs),
        "egg": lambda: against_egg.run(binary, identities),
        "saturation": lambda: saturation.run(options.runs),
        "vectors": lambda: vectors.run(binary, seed),
        "threads": lambda: threads.run(binary, seed, only, expressions),
        "start": lambda: cold_start.run(binary),
    }
    sections = [parts[part]() for part in options.parts or PARTS]
    text = report.markdown(setting(seed, options.runs), sections)
    print(text)
    if any(section.faults for section in sections):
        return 1
    if options.write:
        report.replace_in(ROOT / "BENCH.md", text)
    return 0


if __name__ == "__main__":
    sys.exit(main())
