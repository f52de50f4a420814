"""The grading example, as a user runs it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"
ANSWERS = EXAMPLES / "answers.jsonl"
VERDICTS = ["equal", "different", "equal", "equal", "different", "equal", "equal"]


def grade(*arguments):
    command = [sys.executable, EXAMPLES / "grade.py", *arguments]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=300)
    return ended.returncode, [json.loads(line) for line in ended.stdout.splitlines()]


def test_a_local_cluster_gives_the_rows_of_one_process(tmp_path):
    file = tmp_path / "many.jsonl"
    file.write_bytes(ANSWERS.read_bytes() * 20)
    status, rows = grade(file)
    assert (status, [row["verdict"] for row in rows]) == (0, VERDICTS * 20)
    assert grade(file, "--dask", "local", "--chunk", "3") == (0, rows)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16le"])
def test_files_from_windows_are_read(tmp_path, encoding):
    file = tmp_path / "saved.jsonl"
    file.write_text(ANSWERS.read_text("utf-8") + "\n", encoding=encoding, newline="\r\n")
    assert [row["verdict"] for row in grade(file)[1]] == VERDICTS


def test_a_bad_line_is_named_and_the_rest_go_on(tmp_path):
    lines = {
        b"a title": "Expecting value",
        b"[1]": "one JSON object",
        b'{"a": "1"}': "`b`",
        rb'{"a": "6", "b": "2\times 3"}': "not doubled",
        b'{"a": "6", "b": "2\xd73"}': "not UTF-8",
        b'{"a": "1/2x", "b": "1"}': "two readings",
        b'{"a": 0.10000000000000000001, "b": "0.1"}': "",
    }
    file = tmp_path / "bad.jsonl"
    file.write_bytes(b"\n".join(lines))
    status, rows = grade(file, "--fields", "a", "b")
    assert (status, [row["verdict"] for row in rows]) == (1, ["error"] * 6 + ["different"])
    for row, cause in zip(rows, lines.values(), strict=True):
        assert cause in row.get("reason", "")
