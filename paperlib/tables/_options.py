"""What the caller says about a file, and how a message names it to that caller."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from .. import _checks

_AS_FLAGS = ContextVar("as_flags", default=False)


@contextmanager
def spelled_as_flags() -> Iterator[None]:
    """Within this, messages name the command's flags in place of Python's arguments."""
    token = _AS_FLAGS.set(True)
    try:
        yield
    finally:
        _AS_FLAGS.reset(token)


def option(name: str, value: object = None) -> str:
    """An option as its caller writes it: ``--unit degrees``, or ``unit='degrees'``."""
    if not _AS_FLAGS.get():
        return f"`{name}`" if value is None else f"{name}={value!r}"
    flag = ("--no-" if value is False else "--") + name.replace("_", "-")
    return flag if value is None or isinstance(value, bool) else f"{flag} {value}"


@dataclass
class Options:
    """The arguments of `read`, checked."""

    k: float | None
    eta: float | None
    unit: str | None
    includes_2l1: bool | None
    columns: str | None
    charge_product: float | None
    identical: bool
    energy: float | None

    def __post_init__(self) -> None:
        for name in ("k", "eta", "charge_product", "energy"):
            if (value := getattr(self, name)) is not None:
                check = _checks.positive if name in ("k", "energy") else _checks.real
                setattr(self, name, check(value, name))
        if self.unit not in (None, "radians", "degrees"):
            raise ValueError(f"unit must be 'radians' or 'degrees'; got {self.unit!r}")
        if not isinstance(self.columns, str | None):
            raise ValueError(f"columns must be text, such as 'l,delta'; got {self.columns!r}")
        for name in ("includes_2l1", "identical"):
            _checks.flag(getattr(self, name), name)

    def ignore(self, *names: str, because: str) -> None:
        """Warn about each of these options that was given."""
        for name in names:
            if (value := getattr(self, name)) is not None and value is not False:
                _checks.warn(f"{option(name)} has no effect: {because}")
