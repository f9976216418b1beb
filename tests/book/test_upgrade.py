"""Readers' folders and downloads from earlier releases, opened by this release.

Each archive holds what `paperlib book` of that release left in DIR/notebooks, byte for byte, less
all the .ipynb files but one. That one is also what the site offered as a download.

A chapter that a reader kept is built beside the new ones. So:

- Remove no bibliography key, and not MyST's `glue`. A name or markup that only old chapters use
  moves to `paperlib/_book/migration.py`.
- Keep each equation label in its chapter.
- A page in book/ reaches a chapter's figures, equations and sections by plain links, which fall
  back on the top of the chapter. With a MyST role, it may name only what every release has.
- If a reader's chapter lacks a value that a page quotes, the build also runs the original, with its
  default parameters, and takes all of that chapter's values from it. So give a quoted value a new
  name when its meaning changes, and quote it under an `if` when the page needs the defaults.
"""

import json
import re
import shutil
import warnings
from pathlib import Path

import nbformat
import numpy as np
import papermill
import pytest
from myst_parser.mdit_to_docutils.base import default_slugify

from paperlib import AccuracyWarning, resum
from paperlib._book import links, migration, myst, notebooks
from paperlib._book.desk import Desk
from paperlib._cli import main
from paperlib.supplement import _explorers
from paperlib.supplement.notebook import assigned_names

pytestmark = [pytest.mark.book, pytest.mark.extended]

ROOT = Path(__file__).parents[2]
RELEASES = Path(__file__).parent / "releases"
CHAPTERS = {"1.0.0": 11, "1.1.0": 13, "1.2.0": 14, "1.3.0": 14, "1.4.0": 15}
CHANGELOG = ROOT / "book" / "changelog.md"
DOWNLOAD = "10_your_data.ipynb"


@pytest.fixture(params=CHAPTERS)
def release(request):
    return request.param


@pytest.fixture
def folder(release, tmp_path):
    shutil.unpack_archive(RELEASES / f"notebooks-{release}.zip", tmp_path / "notebooks")
    return tmp_path / "notebooks"


@pytest.fixture
def stored_runs(monkeypatch):
    """Where a build would run one of today's chapters, take the stored run, which nbval checks."""
    execute = papermill.execute_notebook

    def execute_if_old(path, result, **options):
        stored = notebooks.read(ROOT / "notebooks" / path.name)
        if notebooks.inputs(stored) == notebooks.inputs(notebooks.read(path)):
            return stored
        return execute(path, result, **options)

    monkeypatch.setattr(papermill, "execute_notebook", execute_if_old)


def shipped(path):
    return notebooks.read(ROOT / "notebooks" / f"{path.stem}.py")


def annotate(path):
    """Edit a notebook's title, in either form."""
    text = re.sub(r'(?m)(^# # |"# (?=Sum))', r"\1Annotated: ", path.read_text("utf-8"), count=1)
    path.write_text(text, "utf-8")


def equations(folder):
    """The chapter that defines each equation label, in the markup of any release."""
    return {
        label: path.stem
        for path in folder.glob("*.py")
        for label in re.findall(r'(?:\$\$ \(|<a id=")(eq-[\w-]+)', path.read_text("utf-8"))
    }


def parameters(notebook):
    cells = (source for _, source, tags in notebooks.inputs(notebook) if "parameters" in tags)
    return assigned_names("\n".join(cells))


@pytest.mark.slow
def test_every_edited_chapter_runs_and_builds_and_is_left_as_it_was(release, folder, stored_runs):
    edited = [folder / DOWNLOAD, *(p for p in folder.glob("*.py") if p.stem != "10_your_data")]
    assert len(edited) == CHAPTERS[release]
    for path in edited:
        annotate(path)
    # This slider takes as long as the rest of the site, and test_site.py builds it already.
    explore = folder / "11_explore.py"
    slider = re.compile(r'(explorer(?:\}? |\("))black-hole')
    text, count = slider.subn(r"\1terms", explore.read_text("utf-8"))
    explore.write_text(text, "utf-8")
    assert count == 1
    assert "black-hole" in _explorers.BY_NAME
    before = [path.read_bytes() for path in edited]

    assert main(["book", str(folder.parent)]) == 0
    assert [path.read_bytes() for path in edited] == before
    pages = {p.stem: p.read_text("utf-8") for p in (folder.parent / "html").glob("*/*.html")}
    for path in edited:
        assert re.search("<h1>.*Annotated: ", pages[path.stem]), path.name
    assert "false peak at 16°" in re.sub("<.*?>", "", pages["04_quantum_scattering"])
    assert "times_cos" in pages["03_approximant"]  # which 1.0.0 lists by the file's old path
    assert 'href="../notebooks/04_quantum_scattering.html"' in pages["report"]  # it lacks a figure
    assert "data-explorer" in pages["11_explore"]
    assert "1156.89" in (folder / "report.md").read_text("utf-8")
    assert re.search(r"misses by\s+0\.78%", pages["report"])  # 1.0.0 does not compute this


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_download_runs_on_its_own_under_plain_papermill(folder, tmp_path):
    download = (folder / DOWNLOAD).rename(tmp_path / DOWNLOAD)
    settings = {"smallest_angle": 90, "output": "sum.csv"}
    result = papermill.execute_notebook(download, None, settings, progress_bar=False, cwd=tmp_path)
    assert notebooks.pictures(result)
    assert (tmp_path / "sum.csv").read_text("utf-8").splitlines()[1].startswith("90")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("release", ["1.2.0"])
def test_a_download_with_old_names_runs_after_the_line_in_the_changelog(folder, tmp_path):
    (line,) = re.findall(r"(?m)^from paperlib.*migration.*", CHANGELOG.read_text("utf-8"))
    notebook = notebooks.read(folder / "03_approximant.py")
    with pytest.raises(papermill.PapermillExecutionError, match="cannot import name 'paper'"):
        papermill.execute_notebook(notebook, None, progress_bar=False, cwd=tmp_path)
    notebook = notebooks.read(folder / "03_approximant.py")
    notebook.cells.insert(0, nbformat.v4.new_code_cell(line))
    result = papermill.execute_notebook(notebook, None, progress_bar=False, cwd=tmp_path)
    assert notebooks.pictures(result)


@pytest.mark.parametrize("release", ["1.2.0"])
def test_a_warning_that_a_chapter_silenced_by_its_old_words_stays_silent(folder):
    cells = migration.migrated(notebooks.read(folder / "14_error_bar.py")).cells
    with warnings.catch_warnings(action="error"):
        exec(next(cell.source for cell in cells if cell.cell_type == "code"))
        resum(np.ones(40))(0)
    with pytest.warns(AccuracyWarning):
        resum(np.ones(40))(0)


def test_a_migration_keeps_the_readers_code_and_is_done_once(folder):
    for path in folder.glob("*.py"):
        old = notebooks.read(path)
        new = migration.migrated(old)
        assert migration.migrated(new) == new
        cells = iter(notebooks.inputs(new))
        assert all(cell in cells for cell in notebooks.inputs(old) if cell[0] == "code")
        assert migration.migrated(shipped(path)) == shipped(path)


@pytest.mark.parametrize("release", ["1.2.0"])
@pytest.mark.parametrize("forms", [(".py", ".ipynb"), (".ipynb", ".py")])
def test_the_migrated_twin_of_an_edited_chapter_is_no_conflict(folder, forms):
    edited, twin = (folder / f"11_explore{form}" for form in forms)
    old = notebooks.read(folder / "11_explore.py")
    old.cells[0].source += " Annotated."
    edited.write_bytes(notebooks.as_bytes(old, edited.suffix))
    desk = Desk(folder)
    book = desk.notebook(edited.stem, shipped(edited))
    desk.leave_notebooks({edited.stem: book})
    assert "restore_names" in twin.read_text("utf-8")
    twin.write_bytes(twin.read_bytes().replace(b"\n", b"\r\n"))  # opened and saved
    again = Desk(folder).notebook(edited.stem, shipped(edited))
    assert notebooks.inputs(again) == notebooks.inputs(book)


def test_chapters_that_were_not_edited_give_way_to_the_new_ones(folder):
    for path in folder.glob("*.py"):
        new = shipped(path)
        assert Desk(folder).notebook(path.stem, new) is new


def test_an_edited_script_wins_over_a_notebook_that_was_only_saved_again(folder):
    script, stored = folder / "10_your_data.py", folder / DOWNLOAD
    stored.write_text(json.dumps(json.loads(stored.read_bytes())))
    annotate(script)
    assert "Annotated" in Desk(folder).notebook(script.stem, shipped(script)).cells[0].source


def test_every_chapter_keeps_its_name_and_parameters(folder):
    for path in folder.glob("*.py"):
        assert set() < parameters(notebooks.read(path)) <= parameters(shipped(path)), path.name


# The rest are for a folder in which only some chapters were edited, so that old and new ones mix.


def test_every_equation_label_stays_in_its_chapter(folder):
    """An old chapter would miss a label that was removed, and repeat one that was moved."""
    old = equations(folder)
    assert old["eq-ones"] == "02_oscillation"
    assert old.items() <= equations(ROOT / "notebooks").items()
    for page in ROOT.glob("book/*.md"):
        assert not old.keys() & re.findall(r"\$\$ \((eq-[\w-]+)\)", page.read_text("utf-8")), page


def test_new_chapters_refer_only_to_labels_that_old_ones_have(folder):
    old, new = equations(folder), equations(ROOT / "notebooks")
    for path in folder.glob("*.py"):
        nbformat.write(notebooks.read(path), path.with_suffix(".ipynb"))
    chapters = sorted(ROOT.glob("notebooks/*.ipynb"))
    for path in chapters:
        if not (folder / path.name).exists():
            shutil.copy(path, folder)
    numbered = set()
    for path in chapters:
        cells = myst.translate(json.loads(path.read_bytes()), folder / path.name)["cells"]
        # The code that writes a sentence keeps its link as typed; the sentence itself must not.
        text = json.dumps([cell.get("outputs", cell["source"]) for cell in cells])
        for file, anchor in re.findall(r"\]\((\w+\.ipynb)#([\w-]+)", text):
            assert anchor in map(default_slugify, links.headings(folder / file)), path.name
        numbered |= set(re.findall(r"\{eq\}`(eq-[\w-]+)`", text))
    assert "eq-ones" in numbered
    assert all(label in old or not (folder / f"{new[label]}.py").exists() for label in numbered)


def test_prose_pages_refer_only_to_labels_that_old_chapters_have(folder):
    """Unlike a link, a role has no plain form to fall back on."""
    text = "".join(page.read_text("utf-8") for page in ROOT.glob("book/*.md"))
    old, new = equations(folder), equations(ROOT / "notebooks")
    wanted = {label: new[label] for label in re.findall(r"\{eq\}`(.*?)`", text) if label in new}
    assert wanted
    for label, chapter in wanted.items():
        assert label in old or not (folder / f"{chapter}.py").exists(), label
    assert not re.findall(r"\{numref\}`fig-\d\d_.*?`", text)


@pytest.mark.parametrize("release", ["1.0.0"])
def test_new_chapters_refer_to_old_ones_by_number_where_they_can(folder):
    old = notebooks.read(folder / "03_approximant.py")
    (folder / "03_approximant.ipynb").write_bytes(notebooks.as_bytes(old, ".ipynb"))
    source = "[one](03_approximant.ipynb#eq-ratio), [two](03_approximant.ipynb#eq-ordinary)"
    new = {"metadata": {}, "cells": [{"cell_type": "markdown", "source": source}]}
    (cell,) = myst.translate(new, folder / "06_conclusion.ipynb")["cells"]
    assert cell["source"] == "one {eq}`eq-ratio`, [two](03_approximant.ipynb)"
