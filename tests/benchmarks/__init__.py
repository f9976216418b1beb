"""The benchmarks. Each module has `SECTIONS`: functions, or partials of them, that yield rows."""

import warnings


def measured(section):
    """The rows of one section. The true errors are measured here, so warnings of them are not."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(has a pole|error estimate exceeds|ends in zeros)")
        return list(section())
