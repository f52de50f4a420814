"""Runs the Python examples of the pages that are given, and compares what they print."""

import doctest
import re
import sys
from pathlib import Path


def run(page: Path) -> doctest.TestResults:
    """A block is a session at the prompt, or a program that must not raise."""
    blocks = re.findall(r"^```py(?:thon|con)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
    runner, names, programs = doctest.DocTestRunner(), {"__name__": "__main__"}, 0
    for block in blocks:
        if block.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            runner.run(test, clear_globs=False)
            names = test.globs
        else:
            exec(block, names)
            programs += 1
    return doctest.TestResults(runner.failures, runner.tries + programs)


if __name__ == "__main__":
    for path in sys.argv[1:]:
        failed, attempted = run(Path(path))
        if failed or not attempted:
            sys.exit(f"{path}: {failed} of {attempted} Python examples failed")
