"""What the parts of the comparison found, as Markdown."""

import sys
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean

# The lines of BENCH.md that enclose a report.
BEGIN, END = "<!-- benches/run: begin -->", "<!-- benches/run: end -->"


@dataclass
class Section:
    title: str
    heads: list[str]
    rows: list[list[str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    ratios: dict[str, float] = field(default_factory=dict)
    """The time against FLINT's, from text to text, of each workload."""
    faults: list[str] = field(default_factory=list)
    """Wrong or missing answers. Any fails the run."""

    def add(self, *cells: str) -> None:
        """Adds a row, and shows it at once to whoever is waiting."""
        self.rows.append(list(cells))
        print("  ".join(cells), file=sys.stderr)

    def markdown(self) -> str:
        head, *rows = (f"| {' | '.join(row)} |" for row in [self.heads, *self.rows])
        table = "\n".join([head, "|---|" + "--:|" * (len(self.heads) - 1), *rows])
        faults = [f"**Fault:** {fault}" for fault in self.faults]
        return "\n\n".join([f"## {self.title}", table, *self.notes, *faults])


def markdown(setting: str, sections: list[Section]) -> str:
    """The mean and the worst of all ratios to FLINT first, and then each section."""
    ratios = {name: ratio for section in sections for name, ratio in section.ratios.items()}
    lines = [setting]
    if ratios:
        worst = max(ratios, key=ratios.__getitem__)
        lines.append(
            f"Over all {len(ratios)} workloads beside FLINT, from text to text, the geometric mean "
            f"is **{geometric_mean(ratios.values()):.2f}**\nand the worst is "
            f"**{ratios[worst]:.2f}** ({worst})."
        )
    return "\n\n".join([BEGIN, *lines, *(section.markdown() for section in sections), END])


def replace_in(page: Path, report: str) -> None:
    before, rest = page.read_text().split(BEGIN)
    page.write_text(before + report + rest.split(END)[1])
