"""Changing the last bit of the library's inputs, as another processor would.

`make test-last-bit SEEDS="1 2 3"`, or `python tests/last_bit.py 1 2 3`, runs the numerical tests
and nbval once with each seed, and lists those that fail. Further arguments go to pytest. Repeat a
failure with `pytest --last-bit SEED` and the test's name.

If an error estimate was too small, mend the estimate. If the test asks more than the manual
promises, make it test the promise, over enough cases. Do not just widen its tolerance.
"""

import itertools
import json
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from paperlib import _checks, tables
from paperlib.blackhole._wave import Wave

_MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ over the golden ratio: a product with it scatters bits


def shaken(values, seed):
    """Each entry times 1 − ε, 1 or 1 + ε, as decided by the seed, its size and its index."""
    values = np.asarray(values)
    if values.dtype.kind == "c":
        return shaken(values.real, seed) + 1j * shaken(values.imag, seed)
    bits = np.abs(values, dtype=float).ravel().view(np.uint64)
    for ingredient in (np.uint64(seed), np.arange(values.size, dtype=np.uint64), np.uint64(0)):
        bits = (bits ^ (bits >> 32) ^ ingredient) * _MIXER
    steps = (bits >> 32).reshape(values.shape) % 3 - 1.0
    return (values * (1 + np.finfo(float).eps * steps)).astype(values.dtype)


def install(seed, patch=setattr):
    """Shake every series, phase shift, wave number, frequency and file's waves from now on."""
    series, positive, new_wave, new_waves = (
        _checks.series,
        _checks.positive,
        Wave.__init__,
        tables.Waves.__init__,
    )

    def shaken_series(values, *args, **options):
        checked = series(values, *args, **options)
        # Processors agree on integers, and on what has been rounded to single precision.
        double = np.asarray(values).dtype in (np.float64, np.complex128)
        return shaken(checked, seed) if double else checked

    def shaken_positive(value, name):
        checked = positive(value, name)
        # These two have limits that a caller may meet exactly. The frequency is shaken below.
        if name in ("mass", "omega"):
            return checked
        # A reader counts the digits that were typed, which are the same on every processor.
        if sys._getframe(1).f_globals["__name__"].startswith("paperlib.tables"):
            return checked
        return float(shaken(checked, seed))

    def shaken_wave(self, omega, *args, **options):
        new_wave(self, float(shaken(float(omega), seed)), *args, **options)

    def shaken_waves(self, _physics, *args, **options):
        waves = tuple(wave._replace(value=shaken(wave.value, seed)) for wave in _physics.waves)
        new_waves(self, replace(_physics, waves=waves), *args, **options)

    patch(_checks, "series", shaken_series)
    patch(_checks, "positive", shaken_positive)
    patch(Wave, "__init__", shaken_wave)
    patch(tables.Waves, "__init__", shaken_waves)


def failures(seed, arguments):
    """The tests that fail with this seed. Each seed has a process, so that nothing is cached."""
    with tempfile.TemporaryDirectory() as cache:
        options = ["-q", "--tb=line", "--nbval", "-m", "not book", "-o", f"cache_dir={cache}"]
        command = [sys.executable, "-m", "pytest", *options, f"--last-bit={seed}", *arguments]
        status = subprocess.run(command).returncode
        if status == 0:
            return []
        record = Path(cache, "v", "cache", "lastfailed")
        return list(json.loads(record.read_bytes())) if record.exists() else ["pytest itself"]


def main(arguments):
    seeds = list(itertools.takewhile(str.isdigit, arguments))
    if not seeds:
        return "give at least one seed, a whole number"
    flipped = {}
    for seed in seeds:
        print(f"Seed {seed}", flush=True)
        for test in failures(seed, arguments[len(seeds) :]):
            flipped.setdefault(test.removesuffix(f", last bit {seed}"), []).append(seed)
    print(f"\nWith the seeds {' '.join(seeds)}, {len(flipped)} failed")
    for test in sorted(flipped):
        print(f"  seed {' '.join(flipped[test])}: {test}")
    return 1 if flipped else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
