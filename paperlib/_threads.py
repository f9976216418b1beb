"""Keeping BLAS to one thread, since our matrices are small.

More threads gain nothing on them, and spin while they wait for one another. On a busy machine
that makes a sum ten times slower.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import RLock

import scipy.linalg  # noqa: F401  (it has a BLAS of its own, which must be loaded to be found)
from threadpoolctl import ThreadpoolController

_turn = RLock()


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def one_thread() -> Iterator[None]:
    """Run a block or a function on one BLAS thread, and then restore the caller's setting.

    That setting is usually shared by the whole process, so Python's threads take turns here.
    Otherwise one of them could take another's limit for the caller's setting.
    """
    with _turn, _blas().limit(limits=1):
        yield


def _start_afresh() -> None:
    """A forked process must not wait for a thread that exists only in its parent."""
    global _turn
    _turn = RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)
