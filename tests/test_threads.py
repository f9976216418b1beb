"""The sums run on one BLAS thread, and leave the caller's setting as they found it."""

import multiprocessing
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import ThreadpoolController

from paperlib import blackhole, pade, resum, scattering
from paperlib._threads import one_thread

BLAS = ThreadpoolController().select(user_api="blas")
C = 1 / np.arange(1, 21)
CALLS = {
    "resum": lambda: resum(C)(1.0),
    "phase shifts": lambda: scattering.resum(C, 1).error(1.0),
    "pade": lambda: pade(C).error(1.0),
    "black hole": lambda: blackhole.cross_section(1.0, 0.5),
}


def threads():
    return {library["num_threads"] for library in BLAS.info()}


@pytest.fixture(autouse=True)
def three_threads():
    with BLAS.limit(limits=3):
        if threads() != {3}:
            pytest.skip("the number of threads of this BLAS cannot be set")
        yield


@pytest.mark.parametrize("name", CALLS)
def test_the_algebra_runs_on_one_thread_and_the_setting_comes_back(name, monkeypatch):
    seen, norm = set(), np.linalg.norm

    def watched(x, *args, **kwargs):
        if np.ndim(x) > 1:
            seen.update(threads())
        return norm(x, *args, **kwargs)

    monkeypatch.setattr(np.linalg, "norm", watched)
    CALLS[name]()
    assert seen == {1}
    assert threads() == {3}


def test_the_setting_comes_back_after_an_error():
    with pytest.raises(ZeroDivisionError), one_thread():
        _ = 1 / 0
    assert threads() == {3}


def test_the_setting_comes_back_after_calls_from_several_threads():
    calls = 4 * list(CALLS.values())
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda call: call(), calls))
    assert threads() == {3}
    assert results == pytest.approx(4 * [call() for call in CALLS.values()], rel=1e-9, abs=1e-11)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_process_that_is_forked_during_a_sum_can_sum():
    started, done = threading.Event(), threading.Event()

    def busy():
        with one_thread():
            started.set()
            done.wait()

    threading.Thread(target=busy).start()
    started.wait()
    child = multiprocessing.get_context("fork").Process(target=CALLS["resum"], daemon=True)
    child.start()
    done.set()
    child.join(120)
    assert child.exitcode == 0
