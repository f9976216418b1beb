"""Where the book's sources are, and its bibliography as plain Markdown."""

from functools import cache
from pathlib import Path

from pybtex.database import BibliographyData, parse_file
from pybtex.richtext import Text

PACKAGE = Path(__file__).resolve().parents[1]
_SHIPPED = PACKAGE / "_book" / "source"  # exists in a wheel; a checkout has the originals
SOURCE = _SHIPPED if _SHIPPED.is_dir() else PACKAGE.parent


@cache
def _bibliography() -> BibliographyData:
    return parse_file(SOURCE / "book" / "references.bib", "bibtex", encoding="utf-8")


def _plain(tex: str) -> str:
    return Text.from_latex(tex).render_as("text")


def reference(key: str) -> str:
    """One entry of book/references.bib.

    Examples
    --------
    >>> reference("gonnet2013").partition(". SIAM")[0]
    'Gonnet, Güttel and Trefethen (2013). Robust Padé approximation via SVD'
    """
    if (entry := _bibliography().entries.get(key)) is None:
        raise ValueError(f"book/references.bib has no entry {key!r}")
    fields = {name.lower(): _plain(tex) for name, tex in entry.fields.items()}
    people = entry.persons["author"]
    *others, last = (_plain(" ".join(each.prelast_names + each.last_names)) for each in people)
    ending = "et al." if last == "others" else f"and {last}"
    authors = f"{', '.join(others)} {ending}" if others else last
    where = (fields.get(k) for k in ("journal", "publisher", "volume", "pages", "note"))
    parts = [f"{authors} ({fields['year']})" if "year" in fields else authors, fields["title"]]
    parts.append(", ".join(filter(None, where)))
    links = {"doi": ("doi:", "https://doi.org/"), "eprint": ("arXiv:", "https://arxiv.org/abs/")}
    for field, (label, address) in (links | {"url": ("", "")}).items():
        if field in fields:
            target = entry.fields[field]  # an address is not TeX
            parts.append(f"[{label}{target}](<{address}{target}>)")
    return ". ".join(filter(None, parts)) + "."
