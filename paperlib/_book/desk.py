"""The reader's own copies of the notebooks, which a rebuild uses and never overwrites."""

import hashlib
from pathlib import Path

from nbformat import NotebookNode

from .._files import write_all
from . import notebooks
from .migration import migrated

_FORMS = (".py", ".ipynb")


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Desk:
    """A folder of editable files, with a record of the bytes that we ourselves put there."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self._record = folder, folder / ".paperlib-checksums"
        lines = self._record.read_text("utf-8").splitlines() if self._record.exists() else []
        self._written = {name: digest for digest, _, name in (s.partition("  ") for s in lines)}

    def _is_readers(self, name: str) -> bool:
        path = self.folder / name
        return path.exists() and _digest(path.read_bytes()) != self._written.get(name)

    def _wrote(self, name: str, notebook: NotebookNode) -> bool:
        forms = (notebooks.as_bytes(each, ".py") for each in (notebook, migrated(notebook)))
        return any(_digest(form) == self._written.get(name) for form in forms)

    def notebook(self, name: str, shipped: NotebookNode) -> NotebookNode:
        """The reader's version of a notebook, migrated; or else the one that we ship."""
        paths = [self.folder / (name + form) for form in _FORMS if self._is_readers(name + form)]
        versions = {path: notebooks.read(path) for path in paths}
        edited = [p for p in paths if notebooks.inputs(versions[p]) != notebooks.inputs(shipped)]
        if not edited:
            return shipped
        # An .ipynb that says what we last wrote as the .py has been run and saved, no more.
        if len(edited) == 2 and self._wrote(name + ".py", versions[edited[1]]):
            edited.pop()
        first, last = (migrated(versions[path]) for path in (edited[0], edited[-1]))
        if notebooks.inputs(first) != notebooks.inputs(last):
            raise ValueError(
                f"{edited[0]} and {edited[-1].name} were both edited, and differ: "
                "move away the one that the book should not use"
            )
        print(f"using your edited {edited[0]}", flush=True)
        return first

    def leave(self, files: dict[str, bytes]) -> None:
        """Write those of `files` that the reader has not changed."""
        ours = {name: data for name, data in files.items() if not self._is_readers(name)}
        self._written |= {name: _digest(data) for name, data in ours.items()}
        record = "".join(f"{digest}  {name}\n" for name, digest in sorted(self._written.items()))
        contents = {self.folder / name: data for name, data in ours.items()}
        write_all(contents | {self._record: record.encode()})

    def leave_notebooks(self, books: dict[str, NotebookNode]) -> None:
        """Write each notebook in both forms."""
        self.leave({n + f: notebooks.as_bytes(b, f) for n, b in books.items() for f in _FORMS})
