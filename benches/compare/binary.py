"""Builds and runs the ringfold command."""

import json
import os
import re
import resource
import subprocess
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]

Json = dict[str, Any]


def children_seconds() -> float:
    """The CPU time of the processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass
class Run:
    """One `ringfold batch`, from the start of its process to the end."""

    seconds: float
    cpu: float
    lines: list[bytes]

    def replies(self) -> list[Json]:
        return [json.loads(line) for line in self.lines]

    def phase_seconds(self, *phases: str) -> float:
        stats = [reply.get("stats", {}) for reply in self.replies()]
        return sum(float(each.get(f"{phase}_seconds", 0)) for each in stats for phase in phases)

    def errors(self) -> list[str]:
        return [reply["error"]["message"] for reply in self.replies() if "error" in reply]


def _encode(requests: list[Json]) -> bytes:
    return b"".join(json.dumps(request).encode() + b"\n" for request in requests)


@dataclass
class Binary:
    path: Path
    runs: int

    @staticmethod
    def build() -> Path:
        subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=ROOT, check=True)
        return Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release" / "ringfold"

    def _batch(self, threads: int) -> list[str]:
        return [str(self.path), "batch", "--threads", str(threads)]

    def once(self, requests: list[Json], threads: int = 1) -> Run:
        """Reads from a file and writes to one, so that this process does nothing meanwhile."""
        with tempfile.NamedTemporaryFile() as given, tempfile.TemporaryFile() as answered:
            given.write(_encode(requests))
            given.flush()
            start, before = time.perf_counter(), children_seconds()
            subprocess.run([*self._batch(threads), given.name], stdout=answered, check=True)
            seconds = time.perf_counter() - start
            answered.seek(0)
            return Run(seconds, children_seconds() - before, answered.readlines())

    def side_by_side(self, requests: list[Json]) -> float:
        """The seconds until two processes, of one thread each, have both done the same work."""
        with ThreadPoolExecutor(2) as pool:
            return max(run.seconds for run in pool.map(self.once, [requests] * 2))

    def fastest(self, requests: list[Json], runs: int = 0) -> Run:
        return min((self.once(requests) for _ in range(runs or self.runs)), key=lambda run: run.cpu)

    def peak_mib(self, requests: list[Json]) -> float | None:
        """The resident high-water mark, read while the process waits for more. It needs Linux."""
        pipe = subprocess.PIPE
        with subprocess.Popen(self._batch(1), stdin=pipe, stdout=pipe, bufsize=1 << 16) as process:
            given, answered = process.stdin, process.stdout
            assert given and answered
            reader = threading.Thread(target=lambda: [answered.readline() for _ in requests])
            reader.start()
            given.write(_encode(requests))
            given.flush()
            reader.join()
            status = Path(f"/proc/{process.pid}/status")
            mark = re.search(r"VmHWM:\D*(\d+)", status.read_text()) if status.exists() else None
        return int(mark[1]) / 1024 if mark else None
