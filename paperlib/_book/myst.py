"""Translating a plain Jupyter notebook into MyST, with numbered figures and equations.

Whatever is MyST already passes through.
"""

import itertools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import links

Json = dict[str, Any]

_MARKUP = re.compile(
    r"""(?P<ticks>`+).*?(?<!`)(?P=ticks)(?!`)
    | <a\ id="(?P<label>eq-[\w-]+)"></a>\s*(?P<equation>\$\$.*?\$\$)
    | (?<![*[])\*(?P<italics>[A-Z][^*\n]*)\*(?!\*)""",
    re.VERBOSE | re.DOTALL,
)
_BOX = re.compile(
    r"""^>\ \*\*(?P<title>Summary|Warning)\.\*\*\s(?P<quoted>[^\n]*(?:\n>[^\n]*)*)
    | ^<div\ class="alert\ alert-warning">\s*\*\*Warning\.\*\*(?P<alert>.*?)</div>""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
# A cell's imports, up to the blank line after the last check of a parameter.
_IMPORTS = re.compile(r"(?s)(?:import|from) .*\n(?:\w+ = )?nb\.check\w+\(.*?(?=\n\n|\Z)")


def _box(match: re.Match[str]) -> str:
    """A summary or a warning, as a box of its own kind."""
    summary = match["title"] == "Summary"
    opening = "{admonition} Summary\n:class: summary" if summary else "{warning}"
    text = match["alert"] or re.sub(r"(?m)^> ?", "", match["quoted"])
    return f"~~~~{opening}\n\n{text.strip()}\n~~~~"


def _prose(markdown: str | list[str], page: Path) -> str:
    def replace(match: re.Match[str]) -> str:
        if match["label"]:
            return f"{match['equation']} ({match['label']})"
        if match["italics"]:
            return links.to_pages(page).get(match["italics"], match[0])
        return match[0]  # code stays as it is

    return _BOX.sub(_box, links.resolve(_MARKUP.sub(replace, "".join(markdown)), page))


def _part(output: Json) -> str:
    return output.get("metadata", {}).get("part", "")


def _markdown(text: str) -> Json:
    return {"cell_type": "markdown", "metadata": {}, "source": text}


def _code(cell: Json, outputs: list[Json], *tags: str) -> Json:
    return cell | {"outputs": outputs, "metadata": cell["metadata"] | {"tags": list(tags)}}


def _fold_imports(cell: Json) -> Iterator[Json]:
    """A chapter's imports and checks, folded, and then whatever else their cell holds."""
    imports = _IMPORTS.match("".join(cell["source"]))
    if not imports or cell["metadata"].get("tags"):
        yield cell
        return
    prompts = {"code_prompt_show": "Show the imports", "code_prompt_hide": "Hide the imports"}
    metadata = {"tags": ["hide-input", "imports"], "mystnb": prompts}
    folded = cell | {"source": imports[0], "metadata": metadata}
    if rest := imports.string[imports.end() :].strip():
        yield folded | {"outputs": []}
        yield cell | {"source": rest}
    else:
        yield folded


def _split(cell: Json, page: Path) -> Iterator[Json]:
    """A code cell, and then as cells of their own those of its outputs that are prose."""
    outputs, tags = cell["outputs"], cell["metadata"].get("tags", [])
    for data in (output.get("data", {}) for output in outputs):
        if "text/markdown" in data:
            data["text/markdown"] = _prose(data["text/markdown"], page)
    ordinary = list(itertools.takewhile(lambda output: not _part(output), outputs))
    answered = any(_part(output) == "answer" for output in outputs)
    yield _code(cell, ordinary, *tags, *["remove-input"] * answered)

    name = alt = ""
    for output in outputs[len(ordinary) :]:
        part, text = _part(output), output.get("data", {}).get("text/markdown", "")
        if not part:
            yield _code(cell, [output], "remove-input")
        elif part == "prose":
            yield _markdown(text)
        elif part == "explorer":  # the site has the style and the script already
            yield _markdown("".join(output["data"]["text/html"]).splitlines()[0])
        elif part == "figure":
            name = output["metadata"]["scrapbook"]["name"]
            alt = "".join(output["data"]["text/plain"]).replace("'", "''")
            yield _code(cell, [output], "remove-input", "remove-output")
        elif part == "caption":
            options = f"---\nname: fig-{page.stem}-{name}\nalt: '{alt}'\n---"
            caption = text.partition("**Figure.** ")[2]
            yield _markdown(f"~~~~~{{glue:figure}} {name}\n{options}\n\n{caption}\n~~~~~")
        elif part == "answer":
            code = "".join(cell["source"]).rpartition("nb.answer(")[0].rstrip()
            words = text.partition("</summary>")[2].removesuffix("</details>")
            body = f":class: dropdown solution\n\n````python\n{code}\n````{words}"
            yield _markdown(f"~~~~~{{admonition}} Solution\n{body}~~~~~")


def translate(notebook: Json, page: Path) -> Json:
    """The notebook that lies at `page`, as Sphinx should read it."""
    cells: list[Json] = []
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cells.append(cell | {"source": _prose(cell["source"], page)})
        elif cell["cell_type"] == "code" and "remove-cell" not in cell["metadata"].get("tags", []):
            for piece in _fold_imports(cell):
                cells.extend(_split(piece, page))
        else:
            cells.append(cell)
    cells = [cell | {"id": f"cell-{i}"} for i, cell in enumerate(cells)]
    notebook["metadata"].pop("paperlib", None)
    return notebook | {"cells": cells, "nbformat_minor": 5}
