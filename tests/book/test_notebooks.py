"""The stored notebooks, and the holes in nbval: each check here is also shown to fail."""

import ast
import itertools
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import nbformat
import papermill
import pytest
import yaml
from nbval_guard import figure_data

from paperlib._book import notebooks
from paperlib.supplement.notebook import assigned_names

pytestmark = pytest.mark.book

ROOT = Path(__file__).parents[2]
NAMES = sorted({path.stem for path in (ROOT / "notebooks").glob("[0-9]*")})

# These end with a summary, and with at least two exercises whose solutions are checked.
WITH_EXERCISES = [name for name in NAMES if name[:2] not in ("06", "10", "11")]


class Run(NamedTuple):
    """Other parameters for a notebook, and words that its prose should then lose and show."""

    name: str
    parameters: dict
    loses: str = ""
    shows: str = ""


OTHER_PARAMETERS = [  # at least one run of every notebook
    Run("01_introduction", {"k": 2.0, "terms": 30}),
    Run("02_oscillation", {"cutoffs": [9], "largest_cutoff": 200}),
    Run("03_approximant", {"L": 4, "M": 2}),
    Run("04_quantum_scattering", {"coulomb_k": 3, "born_k": 2, "alpha": -0.5, "L": 6, "terms": 13}),
    Run("04_quantum_scattering", {"L": 6, "M": 6}, "false peak at 16°", "from 18 terms"),
    Run("04_quantum_scattering", {"terms": 40, "L": 20, "M": 6}, "false peak", "from 40 terms"),
    Run("05_reissner_nordstrom", {"charge_ratios": [0.3], "mass": 5, "as_written": True}),
    Run("06_conclusion", {"L": 9, "M": 4, "harmonics": 11}),
    Run("07_methods_compared", {"series": "Σ Pₗ", "terms": 25, "smallest_angle": 30}),
    Run("08_where_it_fails", {"k": 2, "terms": 30, "noise_level": 1e-4}),
    Run("09_black_hole", {"charge": 0.8, "omega": 0.6, "field_mass": 0.3}),
    Run("10_your_data", {"k": 1, "eta": 0.5, "method": "reduction"}),
    Run("11_explore", {"term_counts": [9], "charges": [0.5], "frequencies": [2]}),
    Run("12_continuation", {"omega": 3, "waves": 21}, "both calls have", "Too few are left"),
    Run("13_light_and_gravity", {"omega": 0.5, "spin": 1}),
    Run("14_error_bar", {"waves": 14, "noise_level": 1e-8, "seed": 2}),
    Run("15_your_model", {"k": 3, "waves": 25, "alpha": -0.2}),
]


def load(name):
    return [notebooks.read(ROOT / "notebooks" / (name + form)) for form in (".py", ".ipynb")]


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def outputs(notebook):
    return [output for cell in code_cells(notebook) for output in cell.outputs]


def figures(notebook):
    return figure_data(outputs(notebook))


def prose(notebook):
    """All the Markdown that Jupyter shows."""
    written = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    computed = [out.get("data", {}).get("text/markdown", "") for out in outputs(notebook)]
    return "\n".join(written + computed)


def faults(source, stored):
    """What nbval would let through, or plain Jupyter could not show."""
    cells, kinds = code_cells(stored), [out.get("name", out.output_type) for out in outputs(stored)]
    checks = {
        "stale": notebooks.inputs(source) != notebooks.inputs(stored),
        "unexecuted": [cell.execution_count for cell in cells] != list(range(1, len(cells) + 1)),
        "exempt from nbval": re.search(r"(?i)nbval.(skip|ignore)|raises.exc", json.dumps(cells)),
        "warned or failed": {"stderr", "error"} & set(kinds),
        "has MyST markup": re.search(r"(?m)\{[\w:]+\}`|```\{|^\$\$ \(|^: ", prose(stored)),
        "has a figure without a caption": len(figures(stored)) != prose(stored).count("**Figure."),
        "has a figure without data": len(notebooks.pictures(stored)) != len(figures(stored)),
    }
    return [fault for fault, found in checks.items() if found]


@pytest.mark.parametrize("name", NAMES)
def test_the_stored_notebook_is_a_clean_run_of_its_source(name):
    assert faults(*load(name)) == [], "run `make notebooks`"


def test_a_stale_or_unexecuted_notebook_is_caught():
    source, stored = load(NAMES[0])
    assert faults(source, source) == ["unexecuted"]
    source.cells[0].source += " More words."
    assert faults(source, stored) == ["stale"]


def test_myst_markup_is_caught():
    source, stored = load(NAMES[0])
    for notebook in (source, stored):
        notebook.cells[0].source += " See {eq}`eq-series`."
    assert faults(source, stored) == ["has MyST markup"]


@pytest.mark.parametrize("name", NAMES)
def test_every_reference_and_citation_has_its_target(name):
    text = prose(load(name)[1])
    for file, anchor in re.findall(r"\]\((?!<?http)([^)#\s]*)#?([^)\s]*)\)", text):
        target = ROOT / "notebooks" / (file or f"{name}.ipynb")
        assert target.exists(), file
        if anchor and target.suffix == ".ipynb":
            assert f'<a id="{anchor}">' in prose(notebooks.read(target)), anchor
    assert set(re.findall(r'id="(cite-\w+)', text)) == set(re.findall(r"#(cite-\w+)", text))


@pytest.mark.parametrize("name", WITH_EXERCISES)
def test_a_chapter_ends_with_a_summary_and_checked_solutions(name):
    stored = load(name)[1]
    solutions = [c for c in code_cells(stored) if "solution" in c.metadata.get("tags", [])]
    assert "> **Summary.**" in prose(stored)
    assert len(solutions) == prose(stored).count("<summary>Solution") >= 2
    assert all("\nassert " in cell.source for cell in solutions)


def test_each_notebook_links_to_the_next_in_the_books_order():
    parts = yaml.safe_load((ROOT / "_toc.yml").read_text("utf-8"))["parts"]
    pages = [Path(chapter["file"]) for part in parts for chapter in part["chapters"]]
    order = [page.name for page in pages if page.parent.name == "notebooks"]
    assert sorted(order) == NAMES
    for name, following in itertools.pairwise(order):
        last = load(name)[0].cells[-1]
        title = load(following)[0].cells[0].source.splitlines()[0].removeprefix("# ")
        assert last.source == f"Next: [{title}]({following}.ipynb)"
        assert last.metadata.tags == ["remove-cell"]  # the site has a button for it


def test_only_the_papers_chapters_are_referred_to_by_number():
    texts = {name: prose(load(name)[1]) for name in NAMES}
    texts |= {page.name: page.read_text("utf-8") for page in ROOT.glob("book/*.md")}
    for name, text in texts.items():
        numbers = re.findall(r"[Cc]hapters?\s\[?(\d+)", text)
        assert all(int(number) <= 6 for number in numbers), name


def test_the_front_pages_snippets_print_what_their_comments_say(capsys):
    page = (ROOT / "book" / "index.md").read_text("utf-8")
    code = "".join(re.findall(r"(?s)```python\n(.*?)```", page))
    exec(code, {})
    said = re.findall(r"(?m)^print.*# ([\d.]+)", code)
    assert capsys.readouterr().out.split() == said
    assert float(said[2]) == 1  # the square wave itself


def test_a_change_to_a_figures_data_or_a_sentences_number_fails_nbval(tmp_path):
    _, stored = load("01_introduction")
    for cell in stored.cells:
        cell.source = cell.source.replace('sum", truncated', 'sum", 1.002 * truncated')
        cell.source = cell.source.replace("number(truncated[-1]", "number(1.1 * truncated[-1]")
    nbformat.write(stored, tmp_path / "changed.ipynb")
    command = [sys.executable, "-m", "pytest", "-c", ROOT / "pyproject.toml", "--nbval", tmp_path]
    done = subprocess.run([*command, "-p", "no:cacheprovider"], capture_output=True, text=True)
    assert "figure data changed" in done.stdout
    assert "mismatch 'text/markdown'" in done.stdout
    assert "2 failed" in done.stdout


def test_the_readmes_figure_is_the_stored_one():
    assert (ROOT / "book" / "cure.png").read_bytes() == notebooks.pictures(load(NAMES[0])[1])[0]


@pytest.mark.parametrize("name", NAMES)
def test_every_parameter_is_read_and_checked(name):
    cells = code_cells(load(name)[0])
    start = [cell.metadata.get("tags") for cell in cells].index(["parameters"])
    parameters, *rest = cells[start:]
    assert "nb.check_parameters()" in rest[0].source
    nodes = ast.walk(ast.parse("\n".join(cell.source for cell in rest)))
    read = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Load)}
    assert assigned_names(parameters.source) <= read


def test_every_notebook_is_run_with_other_parameters():
    assert {run.name for run in OTHER_PARAMETERS} == set(NAMES)


@pytest.mark.extended
@pytest.mark.slow
@pytest.mark.parametrize("run", OTHER_PARAMETERS, ids=lambda run: run.name)
def test_figures_and_sentences_follow_the_parameters(run, tmp_path):
    source, stored = load(run.name)
    results = notebooks.execute({run.name: source}, {run.name: run.parameters}, tmp_path, tmp_path)
    assert figures(results[run.name]) != figures(stored)
    before, after = (" ".join(prose(each).split()) for each in (stored, results[run.name]))
    assert run.shows in after
    if run.loses:
        assert run.loses in before
        assert run.loses not in after


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_plain_papermill_stops_at_a_misspelt_parameter(tmp_path):
    source = ROOT / "notebooks" / "01_introduction.ipynb"
    with pytest.raises(papermill.PapermillExecutionError, match="unknown parameter trems"):
        papermill.execute_notebook(source, tmp_path / "out.ipynb", {"trems": 5}, progress_bar=False)
