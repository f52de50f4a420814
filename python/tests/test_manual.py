"""The manual and the docstrings run as printed, and cover every op."""

import doctest
import importlib
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pages
import pytest

import ringfold


def test_the_page_runs_as_printed():
    failed, attempted = pages.run(Path(__file__).parents[2] / "docs" / "python.md")
    assert failed == 0 and attempted > 20


def test_the_docstrings_run_as_printed():
    names = [module.name for module in pkgutil.iter_modules(ringfold.__path__, "ringfold.")]
    modules = [importlib.import_module(name) for name in ["ringfold", *names]]
    failed, attempted = map(sum, zip(*map(doctest.testmod, modules), strict=True))
    assert failed == 0 and attempted > 40


def test_every_op_is_a_function_with_an_example():
    with pytest.raises(ringfold.UsageError) as caught:
        ringfold.request({"op": "?"})
    ops = re.findall(r"`(\w+)`", caught.value.message)
    assert len(ops) > 30
    assert [op for op in ops if ">>>" not in getattr(ringfold, op).__doc__] == []


def test_sympy_is_not_imported_until_it_is_used():
    program = (
        "import ringfold, sys; ringfold.simplify('x + x') + 1; assert 'sympy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
