"""What the parts of the comparison found, as Markdown."""

import sys
from dataclasses import dataclass, field
from pathlib import Path

# The lines of BENCH.md that enclose a report.
BEGIN, END = "<!-- benches/run: begin -->", "<!-- benches/run: end -->"


@dataclass
class Section:
    title: str
    heads: list[str]
    rows: list[list[str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    targets: list[list[str]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    """Wrong or missing answers. Any fails the run; a missed target does not."""

    def add(self, *cells: str) -> None:
        """Adds a row, and shows it at once to a person who is waiting."""
        self.rows.append(list(cells))
        if sys.stderr.isatty():
            print("  ".join(cells), file=sys.stderr)

    def at_most(self, measure: str, value: float, target: float) -> None:
        self._target(measure, value, f"at most {target:g}", value <= target)

    def at_least(self, measure: str, value: float, target: float) -> None:
        self._target(measure, value, f"at least {target:g}", value >= target)

    def _target(self, measure: str, value: float, target: str, holds: bool) -> None:
        figure = f"{value:.2f}" if value < 10 else f"{value:.0f}"
        verdict = "yes" if holds and not self.faults else "**no**"
        self.targets.append([measure, figure, target, verdict])

    def markdown(self) -> str:
        head, *rows = (f"| {' | '.join(row)} |" for row in [self.heads, *self.rows])
        table = "\n".join([head, "|---|" + "--:|" * (len(self.heads) - 1), *rows])
        faults = [f"**Fault:** {fault}" for fault in self.faults]
        return "\n\n".join([f"## {self.title}", table, *self.notes, *faults])


def markdown(setting: str, sections: list[Section]) -> str:
    """The targets of all sections first, and then each section."""
    targets = [row for section in sections for row in section.targets]
    summary = Section("Targets", ["Measure", "Measured", "Target", "Met"], targets)
    shown = [summary, *sections] if targets else sections
    return "\n\n".join([BEGIN, setting, *(section.markdown() for section in shown), END])


def replace_in(page: Path, report: str) -> None:
    before, rest = page.read_text().split(BEGIN)
    page.write_text(before + report + rest.split(END)[1])
