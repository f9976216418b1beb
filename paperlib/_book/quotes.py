"""The numbers that the book's prose pages take from its chapters."""

import ast
import json
import re
from pathlib import Path

STAND_INS = ".originals"  # the shipped chapters, run in place of a reader's that lack a number
ROLE = re.compile(r"(?<!`` )\{quoted\}`(\w+):(\w+)`")  # but not as an example


def of_chapter(root: Path, chapter: str) -> dict[str, str]:
    """What a chapter has handed to `quote`; a stand-in answers for the whole chapter."""
    paths = (root / folder / f"{chapter}.ipynb" for folder in (STAND_INS, "notebooks"))
    path = next(filter(Path.exists, paths), None)
    return {
        output["metadata"]["scrapbook"]["name"]: ast.literal_eval("".join(text))
        for cell in (json.loads(path.read_bytes())["cells"] if path else [])
        for output in cell.get("outputs", [])
        if (text := output.get("data", {}).get("application/papermill.record/text/plain"))
    }


def lacking(root: Path) -> list[str]:
    """The chapters that lack a number which some page quotes from them."""
    text = "".join(page.read_text("utf-8") for page in (root / "book").glob("*.md"))
    return sorted(
        {
            chapter
            for chapter, name in ROLE.findall(text)
            if (root / "notebooks" / f"{chapter}.ipynb").exists()
            and name not in of_chapter(root, chapter)
        }
    )
