"""A page of the book as plain Markdown, with all that is computed filled in."""

import re
from pathlib import Path

from ..supplement._sources import reference
from . import passages, quotes

_LAYOUT = re.compile(r"(?m)^```\{tabularcolumns\}.*\n```\n+|^::::.*\n")


def markdown(page: Path) -> str:
    """The page, for a reader who keeps it in one folder with the notebooks."""

    def quoted(match: re.Match[str]) -> str:
        value = quotes.of_chapter(page.parent.parent, match[1])[match[2]]
        return re.sub(r"[][\\`*_<>$|&]", r"\\\g<0>", value)

    def cited(match: re.Match[str]) -> str:
        works = (reference(key).partition(". ")[0] for key in match[1].split(","))
        return f"\\[{'; '.join(works)}\\]"

    text = _LAYOUT.sub("", page.read_text("utf-8"))
    text = re.sub(r"```\{computed\} (\w+)\n```", lambda name: passages.by_name(name[1]), text)
    text = re.sub(r"\{cite(?::p)?\}`(.*?)`", cited, text)
    text = text.replace("](../notebooks/", "](")
    return quotes.ROLE.sub(quoted, text)
