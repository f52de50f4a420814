"""`equal` on identities, beside egg with ring rules and nothing else."""

import json
import subprocess
import tempfile

from . import small
from .binary import ROOT, Binary
from .report import Section


def _bare_egg(identities: list[tuple[str, str]]) -> tuple[int, float]:
    """How many it proves, and its seconds in all."""
    with tempfile.NamedTemporaryFile("w") as given:
        given.writelines(json.dumps({"lhs": lhs, "rhs": rhs}) + "\n" for lhs, rhs in identities)
        given.flush()
        command = ["cargo", "bench", "--quiet", "--bench", "bare_egg", "--", given.name]
        output = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    trials = [json.loads(line) for line in output.splitlines()]
    return sum(trial["proved"] for trial in trials), sum(trial["seconds"] for trial in trials)


def run(binary: Binary, identities: list[tuple[str, str]]) -> Section:
    heads = [f"{len(identities)} identities", "Proved", "Seconds", "Times as fast"]
    section = Section("Against bare egg", heads)
    ours = binary.fastest([small.request("equal", *sides) for sides in identities])
    for (lhs, rhs), reply in zip(identities, ours.replies(), strict=True):
        if reply.get("result") != "equal":
            section.faults.append(f"`{lhs[:60]} = {rhs[:60]}` is not proved")
    proved, seconds = _bare_egg(identities)
    section.add("egg, half a second each", str(proved), f"{seconds:.1f}", "1")
    proved = len(identities) - len(section.faults)
    section.add("ringfold", str(proved), f"{ours.seconds:.3f}", f"{seconds / ours.seconds:.0f}")
    return section
