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


def sum_in_a_child(name):
    CALLS[name]()
    assert threads() == {3}


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("name", CALLS)
def test_a_process_that_is_forked_during_a_sum_can_sum_and_has_its_threads(name, monkeypatch):
    started, done, norm = threading.Event(), threading.Event(), np.linalg.norm

    def held(x, *args, **kwargs):
        """Stop the first sum in the midst of its algebra."""
        if np.ndim(x) > 1 and not started.is_set():
            started.set()
            done.wait()
        return norm(x, *args, **kwargs)

    monkeypatch.setattr(np.linalg, "norm", held)
    child = multiprocessing.get_context("fork").Process(
        target=sum_in_a_child, args=[name], daemon=True
    )
    with ThreadPoolExecutor(1) as pool:
        pool.submit(CALLS[name])
        assert started.wait(120)
        child.start()
        done.set()
    child.join(120)
    assert child.exitcode == 0


@pytest.mark.parametrize(
    "call",
    [
        lambda f: scattering.from_potential(lambda r: f(np.exp(-r)), 1)(2.0),
        lambda f: scattering.born_amplitude(lambda r: f(np.exp(-r)), 1, 2.0),
        lambda f: blackhole.cross_section(2.0, 0.5, metric=lambda r: f(1 - 2 / r)),
    ],
)
def test_a_users_function_may_wait_for_a_thread_that_calls_the_library(call):
    faults = []

    def waiting(values):
        if np.ndim(values) and not faults:
            other = threading.Thread(target=lambda: pade(C, 2, 2), daemon=True)
            other.start()
            other.join(60)
            if other.is_alive() or threads() != {3}:
                faults.append(values)
        return values

    assert call(waiting) == pytest.approx(call(lambda values: values), rel=1e-7)
    assert not faults
