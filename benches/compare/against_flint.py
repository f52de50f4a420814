"""The large workloads beside FLINT, on one thread each."""

from pathlib import Path
from statistics import geometric_mean

from . import chart, flint_peer, workloads
from .binary import Binary
from .report import Section


def run(binary: Binary, seed: int, only: str, chart_path: Path | None) -> Section:
    heads = ["Workload", "FLINT, seconds", "Text to text", "Algebra alone", "Peak MiB"]
    section = Section("Against FLINT", heads)
    ratios: list[chart.Ratios] = []
    for name, requests in workloads.generate(workloads.AGAINST_FLINT, seed, only):
        ours = binary.fastest(requests)
        if errors := ours.errors():
            section.faults.append(f"{name}: {errors[0][:100]}")
            continue
        runs = ([flint_peer.answer(request) for request in requests] for _ in range(binary.runs))
        theirs = min(runs, key=lambda answers: sum(answer.seconds for answer in answers))
        cases = zip(requests, ours.replies(), theirs, strict=True)
        if not all(flint_peer.agrees(*case) for case in cases):
            section.faults.append(f"{name}: the answer is not FLINT's")
            continue
        seconds = sum(answer.seconds for answer in theirs)
        phases = ["read", "compute"] if requests[0]["op"] == "normalize" else ["compute"]
        whole = ours.seconds / seconds
        algebra = ours.phase_seconds(*phases) / sum(answer.algebra_seconds for answer in theirs)
        ratios.append(chart.Ratios(name, whole, algebra))
        peak = binary.peak_mib(requests)
        memory = f"{peak:.0f}" if peak else ""
        section.add(name, f"{seconds:.3f}", f"{whole:.2f}", f"{algebra:.2f}", memory)
    if ratios:
        whole = geometric_mean(row.whole for row in ratios)
        algebra = geometric_mean(row.algebra for row in ratios)
        section.add("**Geometric mean**", "", f"**{whole:.2f}**", f"**{algebra:.2f}**", "")
        if chart_path:
            chart_path.write_text(chart.svg(ratios, chart.Ratios("Geometric mean", whole, algebra)))
    return section
