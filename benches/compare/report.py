"""What one part of the comparison found, as Markdown."""

import sys
from dataclasses import dataclass, field


@dataclass
class Section:
    title: str
    heads: list[str]
    rows: list[list[str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    """Wrong or missing answers. Any fails the run; a missed target does not."""

    def add(self, *cells: str) -> None:
        """Adds a row, and shows it at once to a person who is waiting."""
        self.rows.append(list(cells))
        if sys.stderr.isatty():
            print("  ".join(cells), file=sys.stderr)

    def markdown(self) -> str:
        head, *rows = (f"| {' | '.join(row)} |" for row in [self.heads, *self.rows])
        table = "\n".join([head, "|---|" + "--:|" * (len(self.heads) - 1), *rows])
        faults = [f"**Fault:** {fault}" for fault in self.faults]
        return "\n\n".join([f"## {self.title}", table, *self.notes, *faults])
