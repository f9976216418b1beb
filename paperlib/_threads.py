"""Living with threads and forks.

BLAS is kept to one thread, since our matrices are small. More threads gain nothing on them, and
spin while they wait for one another. On a busy machine that makes a sum ten times slower.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from threading import RLock
from typing import Any, Generic, TypeVar

import scipy.linalg  # noqa: F401  (it has a BLAS of its own, which must be loaded to be found)
from threadpoolctl import LibController, ThreadpoolController

_Value = TypeVar("_Value")

_turn = RLock()
_callers: dict[LibController, int] = {}  # each library's own setting, while ours is in force


@cache
def _libraries() -> list[LibController]:
    return ThreadpoolController().select(user_api="blas").lib_controllers


@contextmanager
def one_thread() -> Iterator[None]:
    """Run a block or a function on one BLAS thread, and then restore the caller's setting.

    That setting is usually shared by the whole process, so Python's threads take turns here.
    Otherwise one of them could take another's limit for the caller's setting. So a user's code,
    which may wait for another thread, must never be called in the block.
    """
    with _turn:
        if _callers:  # this thread is in such a block already
            yield
            return
        try:
            for library in _libraries():
                _callers[library] = library.num_threads
                library.set_num_threads(1)
            yield
        finally:
            _restore()


def _restore() -> None:
    for library, threads in _callers.items():
        library.set_num_threads(threads)
    _callers.clear()


def _start_afresh() -> None:
    """A forked process must finish the turn of a thread that exists only in its parent."""
    global _turn
    _turn = RLock()
    _restore()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)


class cached_property(Generic[_Value]):
    """That of `functools`, without the lock that it has in Python 3.11.

    One such lock serves a whole class, and a process that is forked while it is held hangs.
    """

    def __init__(self, compute: Callable[[Any], _Value]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> _Value:
        if instance is None:
            return self  # type: ignore[return-value]
        return vars(instance).setdefault(self._compute.__name__, self._compute(instance))
