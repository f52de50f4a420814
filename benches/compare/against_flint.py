"""The large workloads beside FLINT, on one thread each."""

from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from . import chart, flint_peer, workloads
from .binary import Binary, Json
from .report import Section

# A slower answer of FLINT's is not repeated: noise is a small part of it.
REPEAT_SECONDS = 2.0


class _Comparison(NamedTuple):
    flint_seconds: float
    whole: float
    algebra: float


def _flint(requests: list[Json], runs: int) -> list[flint_peer.Answer]:
    """The fastest run."""

    def seconds(answers: list[flint_peer.Answer]) -> float:
        return sum(answer.seconds for answer in answers)

    best = [flint_peer.answer(request) for request in requests]
    for _ in range(runs - 1 if seconds(best) < REPEAT_SECONDS else 0):
        best = min(best, [flint_peer.answer(request) for request in requests], key=seconds)
    return best


def compare(binary: Binary, requests: list[Json], runs: int) -> _Comparison | str:
    """The times, or what is wrong with the answer."""
    ours = binary.fastest(requests, runs)
    if errors := ours.errors():
        return errors[0][:100]
    theirs = _flint(requests, runs)
    if not all(flint_peer.agrees(*c) for c in zip(requests, ours.replies(), theirs, strict=True)):
        return "the answer is not FLINT's"
    seconds = sum(answer.seconds for answer in theirs)
    phases = ["read", "compute"] if requests[0]["op"] == "normalize" else ["compute"]
    algebra = ours.phase_seconds(*phases) / sum(answer.algebra_seconds for answer in theirs)
    return _Comparison(seconds, ours.cpu / seconds, algebra)


def _means(comparisons: list[_Comparison]) -> tuple[float, float]:
    return (
        geometric_mean(each.whole for each in comparisons),
        geometric_mean(each.algebra for each in comparisons),
    )


def standard(binary: Binary, seed: int, only: str, chart_path: Path | None) -> Section:
    heads = ["Workload", "FLINT, seconds", "Text to text", "Algebra alone", "Peak MiB"]
    section = Section("Against FLINT", heads)
    done: dict[str, _Comparison] = {}

    for workload in workloads.matching(workloads.AGAINST_FLINT, only):
        size = workload.sizes[0]
        name, requests = workload.title(size), workload.requests(seed, size)
        found = compare(binary, requests, binary.runs)
        if isinstance(found, str):
            section.faults.append(f"{name}: {found}")
            continue
        done[name], peak = found, binary.peak_mib(requests)
        section.ratios[name] = found.whole
        ratios = f"{found.whole:.2f}", f"{found.algebra:.2f}"
        section.add(name, f"{found.flint_seconds:.3f}", *ratios, f"{peak:.0f}" if peak else "")
    if done:
        whole, algebra = _means(list(done.values()))
        section.add("**Geometric mean**", "", f"**{whole:.2f}**", f"**{algebra:.2f}**", "")
        if chart_path:
            rows = [chart.Ratios(name, each.whole, each.algebra) for name, each in done.items()]
            chart_path.write_text(chart.svg(rows, chart.Ratios("Geometric mean", whole, algebra)))
    return section
