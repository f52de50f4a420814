"""Ten thousand digits of some constants, beside FLINT's balls."""

import subprocess
import sys

import flint

from .binary import Binary
from .report import Section

DIGITS = 10_000

# Each constant as ringfold reads it, and in python-flint.
CONSTANTS = {
    "pi": "arb.pi()",
    "sqrt(2)": "arb(2).sqrt()",
    "3^(1/7)": "arb(3).root(7)",
    "exp(sqrt(2))": "arb(2).sqrt().exp()",
    "log(1 + sqrt(3))": "(1 + arb(3).sqrt()).log()",
    "sin(sqrt(5))": "arb(5).sqrt().sin()",
    "atan(sqrt(7))": "arb(7).sqrt().atan()",
    "erf(sqrt(2))": "arb(2).sqrt().erf()",
    "gamma(sqrt(2))": "arb(2).sqrt().gamma()",
}


def _flint(source: str) -> tuple[float, str]:
    """The seconds to the digits, in a new process, since FLINT keeps its constants and tables."""
    script = (
        f"import time; from flint import arb, ctx; ctx.dps = {DIGITS + 12}\n"
        f"start = time.process_time(); text = ({source}).str({DIGITS + 5}, radius=False)\n"
        "print(time.process_time() - start, text)"
    )
    seconds, text = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    return float(seconds), text


def run(binary: Binary) -> Section:
    section = Section("Ten thousand digits", ["Constant", "FLINT, ms", "ringfold, ms", "Ratio"])
    for constant, source in CONSTANTS.items():
        request = {"op": "eval", "args": [constant], "digits": DIGITS, "stats": True}
        ours = binary.fastest([request])
        seconds, digits = min(_flint(source) for _ in range(binary.runs))
        with flint.ctx.workdps(DIGITS + 20):
            error = flint.arb(ours.replies()[0].get("result", "0")) / flint.arb(digits) - 1
            if not abs(error) < flint.arb(10) ** (1 - DIGITS):
                section.faults.append(f"the digits of {constant} are not FLINT's")
        own = ours.phase_seconds("compute", "print")
        cells = [f"{1000 * seconds:.1f}", f"{1000 * own:.1f}", f"{own / seconds:.1f}"]
        section.add(f"`{constant}`", *cells)
    return section
