"""Speed, each time as a ratio to a peer in the same run."""

import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
from functools import partial

import mpmath
import numpy as np
import scipy.interpolate
import sympy
from numpy.polynomial import legendre
from scipy.special import k0
from sympy.core.cache import clear_cache
from three_j import three_j_pade

from paperlib import blackhole, exact, pade, scattering

from .rows import Row, at_least, at_most


def seconds(work, repeats):
    """The best of several runs."""
    times = []
    for _ in range(repeats):
        clear_cache()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_bytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def race(name, ours, peer, least, repeats=(20, 1)):
    mine, theirs = seconds(ours, repeats[0]), seconds(peer, repeats[1])
    ratio = theirs / mine
    shown = f"{ratio:.{0 if ratio > 10 else 1}f}×"
    yield at_least(f"{name}: speed over the peer's", ratio, least, shown)
    yield Row(f"{name}: time", f"{mine * 1e3:.2g} ms")


def shanks(c, theta):
    for sums in np.cumsum(legendre.legvander(np.cos(theta), len(c) - 1) * c, axis=1):
        mpmath.shanks([mpmath.mpc(value) for value in sums])


def rows():
    warnings.simplefilter("ignore")  # SciPy calls its own system ill-conditioned
    c = scattering.coulomb_coefficients(1, 2999)
    taylor = np.exp(1j * np.arange(21)) / np.arange(1, 22)
    yield from race(
        "Build a complex [10/10]",
        lambda: pade(c[:31], 10, 10),
        lambda: scipy.interpolate.pade(taylor, 10),
        least=0.5,
        repeats=(2000, 2000),
    )

    r, many = pade(c[:31], 10, 10), np.linspace(0.1, np.pi, 10**6)
    yield from race(
        "Evaluate it at 10⁶ angles",
        lambda: r(many),
        lambda: legendre.legval(np.cos(many), c[:31]),
        least=2,
        repeats=(5, 3),
    )
    extra = peak_bytes(lambda: r(many)) / r(many).nbytes - 1
    yield at_most("Extra memory for that, over the result's", extra, 3)

    fractions = [sympy.Rational(1, l + 1) for l in range(31)]
    yield from race(
        "Exact [10/10]",
        lambda: exact.pade(fractions, 10, 10),
        lambda: three_j_pade(fractions, 10, 10),
        least=100,
        repeats=(20, 3),
    )

    theta = np.radians(np.linspace(20, 180, 1000))
    yield from race(
        "Automatic, 40 terms, 1,000 angles",
        lambda: pade(c[:40])(theta),
        lambda: shanks(c[:40], theta),
        least=100,
    )

    def with_error_bar(terms):
        r = pade(c[:terms])
        return r(theta), r.error(theta)

    for name, cost in [("Time", lambda work: seconds(work, 5)), ("Memory", peak_bytes)]:
        growth = cost(lambda: with_error_bar(3000)) / cost(lambda: with_error_bar(300))
        yield at_most(f"{name} of `pade` for 3,000 terms over 300", growth, 10)

    def summed(method, waves, errors=True):
        delta = k0((np.arange(waves) + 0.5) / 5) + scattering.coulomb_phases(0.5, waves - 1)
        angles = np.radians(np.linspace(3, 179, 400))
        s = pade(scattering.coefficients(delta, 1)) if method is pade else method(delta, 1)
        return s(angles), errors and s.error(angles)

    # The estimate of pade is built on resum, so pade without its estimate is the more telling peer.
    mine = seconds(lambda: summed(scattering.resum, 40), 20)
    yield Row("Time of `resum` with estimates", f"{mine * 1e3:.0f} ms")
    for errors, peer, most in [(True, "with", 20), (False, "without", 40)]:
        ratio = mine / seconds(partial(summed, pade, 40, errors), 20)
        yield at_most(f"Time of `resum` with estimates, over `pade` {peer} them", ratio, most)
    for name, cost in [("Time", lambda work: seconds(work, 5)), ("Memory", peak_bytes)]:
        many, few = (cost(partial(summed, scattering.resum, n)) for n in (5000, 500))
        yield at_most(f"{name} of `resum` for 5,000 waves over 500", many / few, 10)

    scalar = seconds(lambda: blackhole.s_matrix(1, 69), 100)
    ratio = max(seconds(partial(blackhole.s_matrix, 1, 69, spin=s), 100) for s in (1, 2)) / scalar
    yield at_most("Time of black-hole waves with spin, over scalar", ratio, 2)

    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "paperlib", "book", folder]
        book = seconds(lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL), 1)
    yield at_most("Rebuild the whole book", book, 180, "{:.0f} s")


SECTIONS = [rows]
