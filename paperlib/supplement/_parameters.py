"""Checking a notebook's parameters, with errors that name the parameter."""

import ast
import math
import os
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from .._checks import real


def assigned_names(code: str) -> set[str]:
    """The variables that a piece of code sets."""
    nodes = ast.walk(ast.parse(code))
    return {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}


def check_parameters() -> None:
    """Stop if papermill has injected a parameter that the notebook does not have.

    papermill itself only logs this, and would run on with the default value.
    """
    from IPython import get_ipython

    shell = get_ipython()
    cells = shell.user_ns["In"][-3:-1] if shell else []
    if len(cells) == 2 and cells[1].startswith("# Parameters\n"):
        known, given = map(assigned_names, cells)
        if given - known:
            raise ValueError(
                f"unknown parameter {', '.join(sorted(given - known))}; "
                f"this notebook has {', '.join(sorted(known))}"
            )


def checked(
    name: str,
    value: Any,
    *,
    whole: bool = False,
    above: float = -math.inf,
    least: float = -math.inf,
    below: float = math.inf,
    most: float = math.inf,
) -> Any:
    """A parameter's value, if it is one real number within the limits.

    Examples
    --------
    >>> checked("terms", 20.0, whole=True, least=1)
    20
    >>> checked("k", -1, above=0)
    Traceback (most recent call last):
    ValueError: k must be above 0; got -1
    """
    number = real(value, name)
    demands = {
        "a whole number": number.is_integer() or not whole,
        f"above {above:g}": number > above,
        f"at least {least:g}": number >= least,
        f"below {below:g}": number < below,
        f"at most {most:g}": number <= most,
    }
    for demand, met in demands.items():
        if not met:
            raise ValueError(f"{name} must be {demand}; got {value!r}")
    return int(number) if whole else value


def checked_list(name: str, values: Any, *, may_be_empty: bool = False, **limits: Any) -> list[Any]:
    """A parameter's values, each `checked`. A single number counts as a list of one.

    Examples
    --------
    >>> checked_list("cutoffs", 20), checked_list("cutoffs", range(2, 5), whole=True)
    ([20], [2, 3, 4])
    """
    several = np.iterable(values) and not isinstance(values, str)
    found = [checked(name, value, **limits) for value in (values if several else [values])]
    if not (found or may_be_empty):
        raise ValueError(f"{name} is empty; it needs at least one number")
    return found


def checked_path(name: str, value: Any) -> Path | None:
    """A parameter's file in full, so that a message shows where it is. None stays None."""
    if not isinstance(value, str | os.PathLike | None):
        raise ValueError(f"{name} must be the name of a file, in quotes; got {value!r}")
    return None if value is None else Path(value).absolute()


def check_choice(name: str, value: Any, choices: Collection[Any]) -> None:
    """Stop unless a parameter has one of the given values."""
    if value not in list(choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {value!r}")
