"""Threads, timeouts, signals and forks."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import ringfold as rf

ENDLESS = {"budget": 10**15}
SUM = "(a + b + c + d + e)"
HARD_PAIR = f"({SUM}^2 - 1)^40", f"({SUM} + 1)^40*({SUM} - 1)^40"

unix = pytest.mark.skipif(os.name != "posix", reason="it needs signals and fork")


def endless(**options):
    return rf.factor("x^30000 + x + 1", **ENDLESS, **options)


def endless_graph(**options):
    graph = rf.Graph(plain=True, rules="ring", iterations=10**6, nodes=10**9, **ENDLESS, **options)
    graph.add(rf.Expr.sum(f"v{n}" for n in range(30)))
    return graph


def wait_until_idle():
    """Returns once the process has stopped computing."""
    for _ in range(300):
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.005:
            return
    pytest.fail("a job that was stopped still runs")


def test_a_timeout_works_in_any_thread_and_stops_the_work():
    with ThreadPoolExecutor(2) as pool:
        error, verdict = (
            pool.submit(endless, timeout=0.1),
            pool.submit(rf.equal, *HARD_PAIR, timeout=0.1, **ENDLESS),
        )
    assert isinstance(error.exception(), rf.LimitError) and "`timeout`" in str(error.exception())
    assert verdict.result().result == "unknown" and "`timeout`" in verdict.result().reason
    wait_until_idle()


def test_a_graph_has_its_timeout_for_each_call():
    graph = endless_graph(timeout=1)
    with pytest.raises(rf.LimitError, match="timeout"), graph.scope():
        graph.saturate()
    assert graph.are_equal("1 + 1", 2)


def test_python_runs_while_a_job_does():
    with ThreadPoolExecutor(1) as pool:
        job, answered = pool.submit(endless, timeout=1), 0
        while not job.done():
            answered += bool(rf.equal("x + x", "2*x"))
    # With the GIL held, this thread would get a turn only before the job and after it.
    assert answered > 20


@unix
@pytest.mark.parametrize(
    "job",
    [
        endless,
        lambda: rf.equal_many([HARD_PAIR] * 50, **ENDLESS),
        lambda: rf.equal_many([HARD_PAIR] * 50, timeout=1000, **ENDLESS),
        lambda: endless_graph().saturate(),
    ],
)
def test_ctrl_c_stops_a_job(job):
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        job()
    signal.signal(signal.SIGINT, earlier)
    assert rf.equal("x + x", "2*x")
    wait_until_idle()


@pytest.mark.parametrize("threads", [None, 1, 5])
def test_many_pairs_get_the_verdicts_of_one_at_a_time(threads):
    pairs = [(f"(x + {n})^2", f"x^2 + {2 * n}*x + {n * n + n % 3}") for n in range(200)]
    verdicts = rf.equal_many(iter(pairs), threads=threads)
    assert verdicts == [rf.equal(a, b) for a, b in pairs]
    assert [bool(verdict) for verdict in verdicts] == [n % 3 == 0 for n in range(200)]
    assert rf.equal_many([], threads=threads) == []


def test_a_bad_or_slow_pair_costs_only_its_own_verdict():
    pairs = [(None, 1), HARD_PAIR, ("x +", 1), ("1/0", 1), ("x", "x")]
    verdicts = rf.equal_many(pairs, timeout=1, threads=1, **ENDLESS)
    assert [v.result for v in verdicts] == ["error", "unknown", "error", "error", "equal"]
    assert [verdicts[n].error.kind for n in (0, 2, 3)] == ["usage", "syntax", "undefined"]
    assert not any(verdicts[:-1])


def shared_work(n):
    """Large enough that the library splits it among its threads."""
    product = rf.normalize(f"((a + b + c + {n})^14 + 1)*((a + b + c + 1)^14 + a)", timeout=100)
    return product, rf.equal_many([(n, n), (n, "x")])


@unix
def test_a_forked_child_works_after_its_parent_has():
    expected = [shared_work(n) for n in (2, 3)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(shared_work, (2, 3)).get(200) == expected


def test_python_exits_while_a_job_runs():
    program = """if True:
        import ringfold, threading, time
        job = lambda: ringfold.factor("x^30000 + x + 1", budget=10**15)
        threading.Thread(target=job, daemon=True).start()
        time.sleep(0.2)
    """
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=100)
    assert (ended.returncode, ended.stderr) == (0, b"")
