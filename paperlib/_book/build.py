"""Assembling the book in a folder of its own, away from its sources."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from .._files import write_all
from ..supplement._sources import PACKAGE, SOURCE
from ..tables import EXAMPLE
from . import checkout, migration, notebooks, plain, quotes
from .desk import Desk

_SOURCE = SOURCE
_PDF = "paperlib.pdf"
_REPORT = "report.md"  # the notebooks link to a plain copy of it, which lies beside them


def _sources() -> dict[str, Path]:
    return {path.stem: path for path in sorted((_SOURCE / "notebooks").glob("[0-9]*.py"))}


def _stage(folder: Path) -> Path:
    """A fresh copy of everything that the book is made from, except the notebooks."""
    work = folder / ".paperlib-work"
    shutil.rmtree(work, ignore_errors=True)
    (work / "notebooks").mkdir(parents=True)
    (work / quotes.STAND_INS).mkdir()
    shutil.copytree(_SOURCE / "book", work / "book", copy_function=shutil.copyfile)
    for name in ("_config.yml", "_toc.yml"):
        shutil.copyfile(_SOURCE / name, work / name)
    migration.stage(work)
    return work


def _sphinx(work: Path, builder: str) -> None:
    """Run Jupyter Book, with every warning an error. Its chatter is shown only on failure."""
    command = [sys.executable, "-P", "-c", "from jupyter_book.cli.main import main; main()"]
    command += ["build", str(work), "--builder", builder, "-W", "-n", "--keep-going", "-q"]
    env = dict(os.environ)
    if sys.platform == "win32":  # which does not look for a program in the folder that it runs in
        env.setdefault("MAKE", str(work / "_build" / "latex" / "make.bat"))
    done = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, env=env)
    if done.returncode:
        coloured = (done.stdout + done.stderr).decode(errors="replace")
        lines = re.sub(r"\x1b\[[\d;]*m", "", coloured).splitlines()
        faults = [s for s in lines if "WARNING" in s or "ERROR" in s or s.startswith("! ")]
        report = "\n".join(faults or lines[-30:]).replace(f"{work}/", "")
        raise ValueError(f"Jupyter Book stopped; its files are in {work}\n{report}")


def _check_pdf_programs() -> None:
    """Refuse a PDF that would fail only after every notebook had run."""
    programs = ["latexmk", "xelatex"]
    if sys.platform != "win32":  # there, Jupyter Book runs a batch file instead
        programs.append(os.environ.get("MAKE", "make"))
    if missing := [name for name in programs if not shutil.which(name)]:
        raise ValueError(
            f"the PDF needs programs that are not installed ({', '.join(missing)}): "
            'see "Installing and running" in the book'
        )


def build(folder: Path, settings: list[list[str]], *, pdf: bool) -> None:
    """Run the notebooks, then build the PDF if it is asked for, and the site."""
    folder = folder.resolve()
    site = folder / "html"
    if pdf:
        _check_pdf_programs()
    foreign = site.exists() and any(site.iterdir()) and not (site / ".buildinfo").exists()
    if foreign and not pdf:
        raise ValueError(f"{site} holds files that are not a built book: choose another DIR")
    pairs = {name: checkout.read(path) for name, path in _sources().items()}
    desk = Desk(folder / "notebooks")
    books = {name: desk.notebook(name, pair.notebook) for name, pair in pairs.items()}
    for name, pair in pairs.items():
        if pair.edited and books[name] is not pair.notebook:
            raise ValueError(
                f"{pair.edited} and its copy in {desk.folder} were both edited, and differ: "
                "move that copy away, or undo the other edit"
            )
    parameters = notebooks.checked_parameters(settings, books)
    extras = [EXAMPLE, *(_SOURCE / "notebooks").glob(_REPORT)]
    desk.leave({path.name: path.read_bytes() for path in extras})

    work = _stage(folder)
    results = notebooks.execute(books, parameters, work / "notebooks", desk.folder)
    # A parameter set for this build alone must not stay behind in the editable copy.
    desk.leave_notebooks({n: books[n] if n in parameters else results[n] for n in books})
    if lacking := quotes.lacking(work):
        print(f"other pages quote the original {', '.join(lacking)}", flush=True)
        originals = {name: pairs[name].notebook for name in lacking}
        notebooks.execute(originals, {}, work / quotes.STAND_INS, work)
    if pdf:
        print("building the PDF", flush=True)
        _sphinx(work, "pdflatex")
        (work / "_build" / "latex" / _PDF).replace(folder / _PDF)
        shutil.rmtree(work / "_build")  # the pages were read for print
        print(f"done: {folder / _PDF}")
    if not foreign:
        print("building the site", flush=True)
        if (folder / _PDF).is_file():
            shutil.copyfile(folder / _PDF, work / _PDF)
        _sphinx(work, "html")
        shutil.rmtree(site, ignore_errors=True)
        print(f"done: {(work / '_build' / 'html').rename(site) / 'index.html'}")
    shutil.rmtree(work)


def store(folder: Path, only: list[str]) -> None:
    """Run a checkout's notebooks, or `only` some, and rewrite their stored outputs."""
    if PACKAGE in _SOURCE.parents:
        raise ValueError("--store works in a checkout that was installed with pip install -e")
    sources, target = _sources(), _SOURCE / "notebooks"
    names = [notebooks.checked_name(name, sources) for name in only] or list(sources)
    pairs = {name: checkout.read(sources[name]) for name in names}
    folder.mkdir(parents=True, exist_ok=True)
    work = Path(tempfile.mkdtemp(prefix=".paperlib-work-", dir=folder)).resolve()
    results = notebooks.execute({n: pair.notebook for n, pair in pairs.items()}, {}, work, work)
    files = {target / f"{n}.ipynb": notebooks.as_bytes(b, ".ipynb") for n, b in results.items()}
    for name, pair in pairs.items():
        if pair.edited == target / f"{name}.ipynb":
            files[sources[name]] = notebooks.as_bytes(pair.notebook, ".py")
    if "01_introduction" in results and (drawn := notebooks.pictures(results["01_introduction"])):
        files[_SOURCE / "book" / "cure.png"] = drawn[0]  # the README's figure
    write_all(files)
    if (report := _SOURCE / "book" / _REPORT).exists():
        write_all({target / _REPORT: plain.markdown(report).encode()})
    shutil.rmtree(work)
    print(f"stored {', '.join(results)} in {target}")
