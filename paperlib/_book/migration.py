"""All that chapters saved with earlier releases need. Only the copy that is run is changed.

The reader's code stays as it is. If it uses a name that the library has dropped, or silences a
warning by its old words, a hidden first cell makes up for that, in that notebook's kernel alone.
"""

import copy
import re
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

import sympy
from nbformat import NotebookNode, v4

from .. import _pade, _series, _style
from ..supplement import notebook as nb
from ..supplement._sources import PACKAGE
from ..tables import EXAMPLE
from .notebooks import tidy

_OLD_NAMES = r"""["'](?:extra|other)\b|\b_series\b|\.(?:latex|equations)\b"""
_REMEDIES = {
    _OLD_NAMES: "from paperlib._book import migration; migration.restore_names()",
    "filterwarnings.*ignore.*error bar exceeds": "import warnings; "
    'warnings.filterwarnings("ignore", "the error estimate exceeds")',
}
# Until 1.3.0, markup in the prose asked for a figure with sliders.
_SLIDERS = re.compile(r"(?m)^(?:<!-- explorer |```\{explorer\} )([\w-]+)(?: -->|\n```)$")


def migrated(notebook: NotebookNode) -> NotebookNode:
    """A copy that this release can run and build. Migrating it again changes nothing."""
    result = copy.deepcopy(notebook)
    result.cells = [piece for cell in result.cells for piece in _with_sliders(cell)]
    code = "\n".join(cell.source for cell in result.cells if cell.cell_type == "code")
    if lines := [
        line for old, line in _REMEDIES.items() if re.search(old, code) and line not in code
    ]:
        first = next(i for i, cell in enumerate(result.cells) if cell.cell_type == "code")
        hidden = v4.new_code_cell("\n".join(lines), metadata={"tags": ["remove-cell"]})
        result.cells.insert(first, hidden)
    return tidy(result)


def _with_sliders(cell: NotebookNode) -> Iterator[NotebookNode]:
    if cell.cell_type != "markdown" or not _SLIDERS.search(cell.source):
        yield cell
        return
    for i, part in enumerate(_SLIDERS.split(cell.source)):
        if i % 2:
            code = f'from paperlib.supplement.notebook import explorer\n\nexplorer("{part}")'
            yield v4.new_code_cell(code, metadata={"tags": ["remove-input"]})
        elif part.strip():
            yield v4.new_markdown_cell(part.strip("\n"), metadata=cell.metadata)


def stage(work: Path) -> None:
    """Chapters saved with 1.0.0 quote two files, by the paths that they had then."""
    (work / "paperlib" / "tables").mkdir(parents=True)
    shutil.copyfile(PACKAGE / "_series" / "bases.py", work / "paperlib" / "_bases.py")
    shutil.copyfile(EXAMPLE, work / "paperlib" / "tables" / EXAMPLE.name)


def restore_names() -> None:
    """Put back the names that chapters used until 1.3.0."""
    _style.STYLES["extra"] = _style.STYLES["filter"]
    _style.STYLES["other"] = {"color": "black", "linewidth": 1.4, "linestyle": (0, (1, 1.4))}
    vars(_series)["paper"] = _pade.paper
    vars(nb).update(latex=_latex, equations=_equations)


def _latex(value: sympy.Expr) -> str:
    """An exact number in LaTeX, as one Gaussian fraction times whatever else it holds."""
    gaussian, rest = value.as_independent(sympy.Function, sympy.pi, as_Add=False)
    top, bottom = sympy.expand_complex(gaussian).as_numer_denom()
    if top.is_Integer:
        return sympy.latex(value)
    return rf"\frac{{{sympy.latex(top)}}}{{{bottom}}}" + (rest != 1) * rf"\,{sympy.latex(rest)}"


def _equations(lines: Iterable[str]) -> None:
    """Display lines of LaTeX, aligned at their ampersands."""
    body = " \\\\[1ex]\n".join(lines)
    nb._display({"text/markdown": f"$$\n\\begin{{aligned}}\n{body}\n\\end{{aligned}}\n$$"})
