"""`paperlib book`, on a book of one small notebook."""

import html
import subprocess

import nbformat
import pytest
from bs4 import BeautifulSoup

from paperlib._book import build
from paperlib._cli import main

pytestmark = pytest.mark.book

NOTEBOOK = """# %% [markdown]
# # A title

# %% tags=["parameters"]
size = 2

# %%
print("answer", 21 * size)
"""


@pytest.fixture
def source(tmp_path, monkeypatch):
    root = tmp_path / "source"
    for folder in ("book", "notebooks"):
        (root / folder).mkdir(parents=True)
    (root / "_config.yml").write_text("execute: {execute_notebooks: 'off'}")
    (root / "_toc.yml").write_text("{format: jb-book, root: notebooks/01_introduction}")
    (root / "notebooks" / "01_introduction.py").write_text(NOTEBOOK)
    monkeypatch.setattr(build, "_SOURCE", root)
    monkeypatch.chdir(tmp_path)
    return root / "notebooks" / "01_introduction.py"


def test_a_build_honours_parameters_and_keeps_the_readers_edits(source, tmp_path, capsys):
    page = tmp_path / "_build" / "html" / "notebooks" / "01_introduction.html"
    copy = tmp_path / "_build" / "notebooks" / source.name

    assert main(["book", "-p", "01_introduction", "size", "3"]) == 0
    assert "ran 01_introduction" in capsys.readouterr().out
    assert "answer 63" in page.read_text("utf-8")
    assert list(source.parent.iterdir()) == [source]

    copy.write_text(edited := copy.read_text().replace("21", "100"))
    assert main(["book"]) == 0
    assert "answer 200" in page.read_text("utf-8")
    assert copy.read_text() == edited

    copy.write_text(edited + "1 / 0\n")
    assert main(["book"]) == 1
    assert "01_introduction failed in cell 3 with ZeroDivisionError" in capsys.readouterr().err
    assert "answer 200" in page.read_text("utf-8")


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


@pytest.mark.extended
def test_a_checkout_may_be_edited_in_either_form_but_not_in_both(source, tmp_path, capsys):
    page, stored = (
        tmp_path / "_build/html/notebooks/01_introduction.html",
        source.with_suffix(".ipynb"),
    )
    assert main(["book", "--store"]) == 0

    edit(stored, "21 *", "50 *")
    assert main(["book"]) == 0
    assert "answer 100" in page.read_text("utf-8")
    assert main(["book", "--store", "--only", "01_introduction"]) == 0
    assert "50 *" in source.read_text()

    edit(source, "50 *", "60 *")
    assert main(["book", "--store"]) == 0
    assert nbformat.read(stored, 4).cells[-1].outputs[0].text == "answer 120\n"

    edit(source, "60 *", "70 *")
    edit(tmp_path / "_build" / "notebooks" / source.name, "50 *", "80 *")
    assert main(["book"]) == 1
    assert "and its copy in" in capsys.readouterr().err

    edit(stored, "60 *", "90 *")
    for command in (["book"], ["book", "--store"]):
        assert main(command) == 1
        assert "To keep the .py, move the .ipynb away" in capsys.readouterr().err
    assert "70 *" in source.read_text()
    assert "90 *" in stored.read_text()


@pytest.mark.extended
def test_the_front_page_quotes_a_chapter_or_its_original_and_links_the_pdf(source, tmp_path):
    root, site = source.parents[1], tmp_path / "_build" / "html"
    (root / "_config.yml").write_text(
        "{execute: {execute_notebooks: 'off'}, exclude_patterns: ['.*'],"
        " sphinx: {extra_extensions: [paperlib._book.extension]}}"
    )
    (root / "_toc.yml").write_text(
        "{format: jb-book, root: book/index, chapters: [file: notebooks/01_introduction]}"
    )
    (root / "book" / "index.md").write_text("# Front\n\nIt is {quoted}`01_introduction:size`.")
    quoting = "from paperlib.supplement import notebook as nb\nnb.quote(size=size)\n"
    source.write_text(NOTEBOOK + quoting + "nb.say(f'Size {nb.literal(size)}.')\n")

    text = "<b>*a* `$x$` [y](#eq-z)"
    assert main(["book", "-p", "01_introduction", "size", text]) == 0
    front, chapter = site / "book" / "index.html", site / "notebooks" / "01_introduction.html"
    assert f"It is {html.escape(text)}." in front.read_text("utf-8")
    assert f"Size {text}." in BeautifulSoup(chapter.read_bytes(), "html.parser").get_text()
    assert "paperlib.pdf" not in front.read_text("utf-8")

    (tmp_path / "_build" / "notebooks" / source.name).write_text(NOTEBOOK.replace("= 2", "= 5"))
    (tmp_path / "_build" / "paperlib.pdf").write_bytes(b"%PDF")
    assert main(["book"]) == 0
    assert "answer 105" in chapter.read_text("utf-8")
    assert "It is 2." in front.read_text("utf-8")
    link = BeautifulSoup(front.read_bytes(), "html.parser").select_one("article a.download")
    assert (front.parent / link["href"]).read_bytes() == b"%PDF"


@pytest.mark.extended
def test_a_sphinx_warning_stops_the_build(source, capsys):
    source.write_text(NOTEBOOK.replace("A title", "A title\n# See {ref}`nowhere`."))
    assert main(["book"]) == 1
    assert "notebooks/01_introduction.ipynb" in (error := capsys.readouterr().err)
    assert "nowhere" in error


@pytest.mark.parametrize(
    ("setting", "message"),
    [("01_introduction sise 3", "no parameter 'sise'; it has size"), ("02 size 3", "no notebook")],
)
def test_a_misspelt_name_stops_the_build(source, capsys, setting, message):
    assert main(["book", "-p", *setting.split()]) == 1
    assert message in capsys.readouterr().err


def test_a_folder_of_other_files_is_not_replaced(source, tmp_path, capsys):
    (mine := tmp_path / "html").mkdir()
    (mine / "thesis.html").write_text("precious")
    assert main(["book", "."]) == 1
    assert "not a built book" in capsys.readouterr().err
    assert (mine / "thesis.html").read_text() == "precious"


@pytest.mark.parametrize("missing", ["latexmk", "xelatex", "make"])
def test_a_program_that_the_pdf_lacks_is_named_at_once(source, monkeypatch, capsys, missing):
    monkeypatch.setattr(build.sys, "platform", "linux")
    monkeypatch.delenv("MAKE", raising=False)
    monkeypatch.setattr(build.shutil, "which", lambda name: name != missing)
    assert main(["book", "--pdf"]) == 1
    out, err = capsys.readouterr()
    assert f"not installed ({missing})" in err
    assert out == ""  # no notebook was run


def test_on_windows_the_pdfs_batch_file_is_named_in_full(monkeypatch, tmp_path):
    made = []

    def run(command, env, **options):
        made.append(env["MAKE"])
        return subprocess.CompletedProcess(command, 0)

    monkeypatch.delenv("MAKE", raising=False)
    monkeypatch.setattr(build.sys, "platform", "win32")
    monkeypatch.setattr(build.subprocess, "run", run)
    build._sphinx(tmp_path, "pdflatex")
    assert made == [str(tmp_path / "_build" / "latex" / "make.bat")]
