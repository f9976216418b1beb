"""Showing prose, figures and tables from a notebook, so that Jupyter, the book and the tests agree.

Every output is plain Markdown or a picture. Its metadata tell the book what part it plays.
"""

import base64
import inspect
import io
import re
import textwrap
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType

from matplotlib.figure import Figure

from .._checks import AccuracyWarning
from .._style import panels
from . import _explorers
from ._digits import fixed, markdown_table, number, percent, to_a_tenth
from ._drawing import compare, comparison, draw, legend, log_scale
from ._figure_data import ROUGH, summarise
from ._parameters import (
    assigned_names,
    check_choice,
    check_parameters,
    checked,
    checked_list,
    checked_path,
)
from ._sources import SOURCE, reference

_HIDDEN = "application/papermill.record/"  # MyST-NB's prefix for values that only prose shows


def _display(data: dict[str, str], **metadata: object) -> None:
    from IPython.display import display

    display(data, raw=True, metadata=metadata)


def _fence(text: str, least: int) -> str:
    """More backticks than the text has in a row."""
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def say(text: str) -> None:
    """Display Markdown that holds computed numbers, as part of the chapter's prose."""
    _display({"text/markdown": inspect.cleandoc(text)}, part="prose")


def literal(value: object) -> str:
    """Markdown that shows a reader's text, such as a file name, just as it is."""
    text = " ".join(str(value).splitlines())
    return f"{_fence(text, 1)} {text} {_fence(text, 1)}"


def listing(code: str | ModuleType | Callable, language: str = "python") -> None:
    """Display the source of a module or a function, or else the given text."""
    text = textwrap.dedent(code if isinstance(code, str) else inspect.getsource(code)).rstrip()
    _display(
        {"text/markdown": f"{_fence(text, 3)}{language}\n{text}\n{_fence(text, 3)}"}, part="prose"
    )


def answer(text: str) -> None:
    """Display the answer to an exercise, folded. It ends a cell that is tagged ``solution``."""
    folded = f"<details><summary>Solution</summary>\n\n{inspect.cleandoc(text)}\n\n</details>"
    _display({"text/markdown": folded}, part="answer")


def references(*keys: str) -> None:
    """List the works that a notebook cites. The book has its bibliography instead."""
    entries = "\n".join(f'- <a id="cite-{key}"></a>{reference(key)}' for key in keys)
    _display({"text/markdown": f"**References**\n\n{entries}"}, part="references")


def quote(**values: object) -> None:
    """Hand values to the book's other pages, which take each in with the ``quoted`` role."""
    for name, value in values.items():
        scrapbook = {"name": name, "mime_prefix": _HIDDEN}
        _display({_HIDDEN + "text/plain": repr(str(value))}, scrapbook=scrapbook)


def below(value: float, claim: float) -> str:
    """Text for "the error is below ...", where the error's own digits are round-off noise.

    It is `claim` if the value bears that out. If not, it is the value's next power of ten.
    """
    bound = claim if value < claim else 10.0 ** (int(f"{value:e}".split("e")[1]) + 1)
    return number(bound, 1).removeprefix("1×")


def above(value: float, claim: float) -> str:
    """Text for "the gain is above ...": `claim` if that is true, or else a power of ten that is.

    Examples
    --------
    >>> above(3e6, 1e6), above(420, 1e3)
    ('10⁶', '100')
    """
    bound = claim if value > claim else 10.0 ** int(f"{value:e}".split("e")[1])
    return number(bound, 1).removeprefix("1×")


def _encoded(figure: Figure, form: str, *unstated: str) -> str:
    """The figure's file, without the `unstated` details that differ from run to run."""
    file = io.BytesIO()
    figure.savefig(file, format=form, metadata=dict.fromkeys(unstated))
    return base64.b64encode(file.getvalue()).decode()


def show(
    figure: Figure, name: str, caption: str = "", *, alt: str = "", paper: int | None = None
) -> None:
    """Display a figure above its caption. `alt` describes it to a reader who cannot see it.

    `paper` is the number of the paper's figure that this one redraws. The caption then says so, and
    the site offers it as a vector file. A figure with no caption is left for the prose to place
    with the ``glue:figure`` directive.
    """
    caption, alt = (" ".join(text.split()) for text in (caption, alt or f"<{name}>"))
    _display(
        {"image/png": _encoded(figure, "png", "Software"), "text/plain": alt},
        scrapbook={"name": name, "mime_prefix": ""},
        figure_data=summarise(figure),
        **({"part": "figure"} if caption else {}),
    )
    vector = {}
    if paper:
        caption = f"Our version of the paper's Fig. {paper}. {caption}"
        vector[f"fig-{paper}-redrawn.pdf"] = _encoded(
            figure, "pdf", "Creator", "Producer", "CreationDate"
        )
    if caption:
        text = f'<a id="fig-{name}"></a>**Figure.** {caption}'
        _display({"text/markdown": text}, part="caption", **({"files": vector} if vector else {}))


def explorer(name: str) -> None:
    """Display one of the book's figures with sliders: "terms" or "black-hole"."""
    style, script = (
        (SOURCE / "book" / "_static" / f"explorer.{form}").read_text("utf-8")
        for form in ("css", "js")
    )
    page = f"{_explorers.markup(name)}\n<style>{style}</style>\n<script>{script}</script>"
    _display({"text/html": page, "text/plain": "<a figure with sliders>"}, part="explorer")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Display a table whose cells are Markdown."""
    _display({"text/markdown": markdown_table(header, rows)})


@contextmanager
def printed_warnings() -> Iterator[None]:
    """Print the library's warnings as plain lines, without the file that they came from."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AccuracyWarning)
        yield
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        print(f"Warning: {message}")
