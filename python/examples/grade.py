"""Grades a JSONL file of answers in LaTeX, on this machine's cores or on a Dask cluster.

Each line is an object with the expected answer and the given one. For each, one line goes to
standard output, in order: its number, any `id`, the verdict, and a reason or a witness.
"""

import argparse
import json
import re
import sys
from collections import Counter, deque
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import ringfold

Row = dict[str, Any]
Chunk = list[tuple[int, str]]
Grader = Callable[[Chunk], list[Row]]


def chunks(path: Path, size: int) -> Iterator[Chunk]:
    """The lines that are not blank, with their numbers. The file is never in memory at once."""
    with path.open("rb") as file:
        start = file.read(2)
    wide = {b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16", b"{\0": "utf-16le", b"\0{": "utf-16be"}
    with path.open(encoding=wide.get(start, "utf-8-sig"), errors="replace") as file:
        lines = ((number, line) for number, line in enumerate(file, 1) if line.strip())
        yield from iter(lambda: list(islice(lines, size)), [])


def answer(fields: Row, name: str) -> str | Decimal:
    """One side of a pair: LaTeX, or a number of JSON's."""
    value = fields.get(name)
    if not isinstance(value, str | int | Decimal) or isinstance(value, bool):
        raise ValueError(f"there is no text or number in the field `{name}`")
    if isinstance(value, str) and "\N{REPLACEMENT CHARACTER}" in value:
        raise ValueError(f"`{name}` is not UTF-8")
    # To JSON, `\times` is a tab and four letters.
    if isinstance(value, str) and re.search("[\b\f\r\t][a-z]", value):
        raise ValueError(f"`{name}` has a backslash that is not doubled")
    return value if isinstance(value, str) else Decimal(value)


def grade(chunk: Chunk, names: list[str], timeout: float, threads: int | None) -> list[Row]:
    """A row for each line. One that cannot be read gets the verdict `error`."""
    rows, pairs = [], {}
    for index, (number, line) in enumerate(chunk):
        row: Row = {"line": number}
        rows.append(row)
        try:
            fields = json.loads(line, parse_float=Decimal)
            if not isinstance(fields, dict):
                raise ValueError("a line is one JSON object")
            row |= {"id": fields["id"]} if "id" in fields else {}
            pairs[index] = answer(fields, names[0]), answer(fields, names[1])
        except json.JSONDecodeError as error:
            row |= {"verdict": "error", "reason": f"a line is one JSON object: {error.msg}"}
        except (ValueError, ArithmeticError, RecursionError) as error:
            row |= {"verdict": "error", "reason": str(error)}

    verdicts = ringfold.equal_many(pairs.values(), input="latex", timeout=timeout, threads=threads)
    for index, verdict in zip(pairs, verdicts, strict=True):
        notes = {name: verdict.fields.get(name) for name in ("reason", "witness", "warnings")}
        rows[index] |= {"verdict": verdict.result} | {k: v for k, v in notes.items() if v}
    return rows


def on_dask(grader: Grader, work: Iterator[Chunk], address: str) -> Iterator[list[Row]]:
    """Keeps a few chunks ahead for each thread of the cluster."""
    from distributed import Client

    with Client(dashboard_address=None) if address == "local" else Client(address) as client:
        pending: deque[Any] = deque()
        ahead = 4 * max(1, sum(client.nthreads().values()))
        for chunk in work:
            pending.append(client.submit(partial(grader, chunk), pure=False))
            if len(pending) > ahead:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def main() -> int:
    """The exit status is 1 if any line has an error."""
    parser = argparse.ArgumentParser(description=__doc__)
    option = parser.add_argument
    option("file", type=Path)
    option("--fields", nargs=2, default=["expected", "given"], metavar=("EXPECTED", "GIVEN"))
    option("--timeout", type=float, default=2, help="seconds for each pair [default: 2]")
    option("--chunk", type=int, default=2000, help="lines in a task [default: 2000]")
    option("--dask", metavar="ADDRESS", help="a scheduler, or `local` to start a cluster here")
    options = parser.parse_args()
    if options.chunk < 1:
        parser.error("--chunk must be at least 1")

    # On a cluster it is Dask that fills the cores.
    threads = 1 if options.dask else None
    grader = partial(grade, names=options.fields, timeout=options.timeout, threads=threads)
    work = chunks(options.file, options.chunk)
    counts: Counter[str] = Counter()
    try:
        for rows in on_dask(grader, work, options.dask) if options.dask else map(grader, work):
            counts.update(row["verdict"] for row in rows)
            sys.stdout.writelines(json.dumps(row, default=float) + "\n" for row in rows)
    except (OSError, UnicodeError, ringfold.Error) as error:
        parser.exit(2, f"{parser.prog}: {error}\n")
    if not counts:
        parser.exit(2, f"{parser.prog}: {options.file} is empty\n")
    summary = (
        f"{counts[verdict]} {verdict}" for verdict in ("equal", "different", "unknown", "error")
    )
    print(", ".join(summary), file=sys.stderr)
    return 1 if counts["error"] else 0


if __name__ == "__main__":
    sys.exit(main())
