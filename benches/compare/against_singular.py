"""Gröbner bases of the standard systems beside Singular, in degree reverse lexicographic order."""

import shutil
import subprocess

import flint

from .binary import Binary, children_seconds
from .report import Section


def _cyclic(n: int) -> list[str]:
    def run(start: int, length: int) -> str:
        return "*".join(f"x{(start + k) % n}" for k in range(length))

    sums = [" + ".join(run(start, length) for start in range(n)) for length in range(1, n)]
    return [*sums, f"{run(0, n)} - 1"]


def _katsura(n: int) -> list[str]:
    def square(m: int) -> str:
        return " + ".join(f"x{abs(k)}*x{abs(m - k)}" for k in range(m - n, n + 1))

    linear = " + ".join(f"x{abs(k)}" for k in range(-n, n + 1))
    return [f"{linear} - 1", *(f"{square(m)} - x{m}" for m in range(n))]


def _singular(system: list[str], names: list[str], modulus: int) -> tuple[float, list[str]]:
    """The CPU time of its process, and the reduced basis with monic members."""
    script = (
        f"ring r = {modulus}, ({', '.join(names)}), dp; short = 0; option(redSB);"
        f"ideal i = {', '.join(system)}; string(simplify(std(i), 1)); quit;"
    )
    before = children_seconds()
    printed = subprocess.check_output(["Singular", "-q", "--no-rc"], input=script, text=True)
    return children_seconds() - before, printed.strip().split(",")


def run(binary: Binary) -> Section:
    section = Section("Against Singular", ["Gröbner basis", "Singular, seconds", "Ratio"])
    if not shutil.which("Singular"):
        section.faults.append("Singular is not installed")
        return section
    for name, system in [("Katsura-7", _katsura(7)), ("Cyclic-6", _cyclic(6))]:
        names = [f"x{k}" for k in range(len(system))]
        for modulus, domain in [(0, "Q"), (32003, "GF(32003)")]:
            ours = binary.fastest([{"op": "groebner", "args": system, "domain": domain}])
            seconds, basis = min(_singular(system, names, modulus) for _ in range(binary.runs))
            both = [basis, ours.replies()[0].get("result", [])]
            if modulus:
                residues = flint.nmod_mpoly_ctx.get(names, modulus=modulus)
                read = [{str(flint.nmod_mpoly(text, residues)) for text in each} for each in both]
            else:
                rationals = flint.fmpq_mpoly_ctx.get(names)
                read = [{str(flint.fmpq_mpoly(text, rationals)) for text in each} for each in both]
            if read[0] != read[1]:
                section.faults.append(f"{name} over {domain}: the basis is not Singular's")
            section.add(f"{name} over {domain}", f"{seconds:.3f}", f"{ours.cpu / seconds:.2f}")
    return section
