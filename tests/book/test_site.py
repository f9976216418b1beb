"""The site in a real browser, built by `jupyter-book build .` from the stored notebooks."""

import io
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import urlopen

import pytest
import yaml
from matplotlib.image import imread
from playwright.sync_api import expect

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("site")]  # one build, and one browser

ROOT = Path(__file__).parents[2]
TOC = yaml.safe_load((ROOT / "_toc.yml").read_text())
PAGES = [TOC["root"], *(entry["file"] for part in TOC["parts"] for entry in part["chapters"])]
NOTEBOOKS = [name for name in PAGES if name.startswith("notebooks/")]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    command = [Path(sys.executable).with_name("jupyter-book"), "build", ".", "-W", "-n", "-q"]
    subprocess.run([*command, "--keep-going", "--path-output", folder], cwd=ROOT, check=True)
    return folder / "_build" / "html"


@pytest.fixture
def visit(browser, site):
    """Open a page from disk. An outside request is blocked, and fails the test, as errors do."""
    context, problems = browser.new_context(), []

    def route(route):
        if route.request.url.startswith("file:"):
            return route.continue_()
        problems.append(route.request.url)
        return route.abort()

    context.route("**/*", route)
    context.on("requestfailed", lambda request: problems.append(request.url))
    context.on("weberror", lambda error: problems.append(str(error.error)))

    def visit(name, width=1280, theme="light"):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        page.emulate_media(color_scheme=theme)
        page.goto((site / f"{name}.html").as_uri())
        page.evaluate("window.MathJax?.startup?.promise")
        return page

    yield visit
    context.close()
    assert problems == []


def test_the_stored_notebooks_build_without_a_warning(site):
    assert sorted(NOTEBOOKS) == sorted(f"notebooks/{p.stem}" for p in ROOT.glob("notebooks/*.py"))
    report = (site / "book" / "report.html").read_text("utf-8")
    assert [report.count(f"<p>{word}</p>") for word in ("holds", "exact", "agrees")] == [6, 14, 18]


@pytest.mark.parametrize("name", PAGES)
def test_maths_images_and_links(visit, name):
    page = visit(name)
    assert page.locator(".math:not(:has(mjx-container)), mjx-merror").count() == 0
    assert page.locator('mjx-mtext[style*="red"]').count() == 0  # an unknown macro
    prose = page.locator("article p, article td").all_inner_texts()
    assert not [text for text in prose if "$" in text or "{glue" in text]
    for image in page.locator("article img").all():
        assert image.evaluate("image => image.naturalWidth") > 0
        assert len(image.get_attribute("alt").split()) > 8
        assert image.locator("xpath=ancestor::figure/figcaption").count() == 1
    for link in map(urlsplit, set(page.evaluate("[...document.links].map(link => link.href)"))):
        if link.scheme == "file":
            target = Path(unquote(link.path))
            assert target.is_file(), target
            if link.fragment:
                assert f'id="{unquote(link.fragment)}"' in target.read_text("utf-8"), link
    if name in NOTEBOOKS:  # the download is the notebook that nbval runs
        address = page.locator("a.btn-download-source-button").evaluate("link => link.href")
        download = Path(unquote(urlsplit(address).path))
        assert download.read_bytes() == (ROOT / f"{name}.ipynb").read_bytes()


@pytest.mark.parametrize("name", PAGES)
def test_on_a_dark_phone(visit, name):
    page = visit(name, width=360, theme="dark")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator("html").get_attribute("data-theme") == "dark"
    assert cut_off(page, "article .cell_output pre, .prev-next-area a") == []
    for image in page.locator("article img").all():
        assert image.evaluate("image => getComputedStyle(image).filter") == "none"
        with urlopen(image.evaluate("image => image.src")) as png:
            corner = imread(io.BytesIO(png.read()))[0, 0]
        assert (corner == 1).all()  # opaque white, behind black labels


def cut_off(page, selector):
    """The text of the elements whose content is wider than they are."""
    return page.locator(selector).evaluate_all(
        "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent)"
    )


@pytest.mark.parametrize("name", PAGES)
def test_code_fits_the_column_without_wrapping(visit, name):
    page = visit(name)
    page.add_style_tag(content=".bd-article pre { white-space: pre !important }")
    too_long = cut_off(page, "article pre:not(details *)")
    assert [text for text in too_long if not text.startswith("Warning: ")] == []  # these are prose


@pytest.mark.parametrize("name", ["book/index", "book/report"])
def test_the_tables_of_results_fit_a_phone(visit, name):
    page = visit(name, width=390)
    assert page.locator("article .pst-scrollable-table-container").count() > 0
    assert cut_off(page, "article .pst-scrollable-table-container") == []


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_chapter_is_numbered_as_the_paper_or_counts_from_1_and_folds_its_imports(visit, name):
    page, number = visit(name), int(Path(name).name[:2])
    prefix = f"{number}." if number <= 6 else ""
    for heading in ("article h1", ".bd-sidenav a.current"):
        shown = re.findall(r"^\d+", page.locator(heading).first.inner_text())
        assert shown == ([str(number)] if number <= 6 else [])
    for selector, form in [(".caption-number", "Fig. {}{}"), (".eqno", "({}{})")]:
        labels = [text.strip(" #") for text in page.locator(selector).all_text_contents()]
        assert labels == [form.format(prefix, i + 1) for i in range(len(labels))]
    assert page.locator(".tag_imports details", has_text="import").count() == 1
    visible = page.locator("article").inner_text()
    assert "nb.check" not in visible
    assert "Next:" not in visible


def test_a_warning_does_not_look_like_a_summary(visit):
    page = visit("notebooks/05_reissner_nordstrom")
    titles = (page.locator(f".{kind} > .admonition-title") for kind in ("warning", "summary"))
    colours = {title.evaluate("e => getComputedStyle(e).backgroundColor") for title in titles}
    assert len(colours) == 2


def test_figures_and_equations_are_numbered_and_solutions_folded(visit):
    page = visit("notebooks/02_oscillation")
    assert page.locator("figcaption").first.inner_text().startswith("Fig. 2.1")
    assert "the series (2.1)" in page.locator("figcaption").first.inner_text()
    assert "panel (Fig. 6.4)" in visit("notebooks/06_conclusion").locator("article").inner_text()
    solution = page.locator(".solution").first
    folded = solution.bounding_box()["height"]
    solution.locator(".admonition-title").click()
    expect(solution).not_to_have_class(re.compile("toggle-hidden"))
    page.wait_for_function(f"document.querySelector('.solution').offsetHeight > {3 * folded}")


def test_a_reference_to_a_page_that_counts_from_1_names_that_page(visit):
    text = visit("notebooks/08_where_it_fails").locator("article").inner_text()
    assert "the recurrence [Eq. (2) of Predicting the missing terms]" in text


def test_the_report_leads_to_each_figure_and_that_to_its_vector_file(visit):
    for number in range(1, 6):
        page = visit("book/report")
        row = page.locator("#where-to-find-it tr", has_text=re.compile(rf"^Fig. {number}\s"))
        row.locator("a").click()
        caption = page.locator("figure:target figcaption")
        expect(caption).to_contain_text(f"Our version of the paper’s Fig. {number}")
        with urlopen(caption.get_by_text("Vector file").evaluate("link => link.href")) as file:
            content = file.read()
        assert content.startswith(b"%PDF")
        assert b"/Subtype /Image" not in content


def test_each_claim_leads_to_a_section(visit):
    addresses = visit("book/report").locator(".claims a").evaluate_all("a => a.map(e => e.hash)")
    assert len(addresses) == 7
    assert all(addresses)


def test_a_chapter_links_to_the_pages_that_it_names(visit):
    link = visit("notebooks/03_approximant").locator("article a", has_text="How the library works")
    assert link.get_attribute("href") == "../book/method.html"


def test_the_downloads_of_prose_have_what_is_computed(visit, site):
    address = visit("book/report").locator("a.btn-download-source-button").evaluate("a => a.href")
    with urlopen(address) as download:
        assert download.read() == (ROOT / "notebooks" / "report.md").read_bytes()
    for name in ("index", "cite", "tables"):
        text = (site / "_sources" / "book" / f"{name}.md").read_text("utf-8")
        assert not re.search(r"\{(computed|quoted)\}", text)


def test_the_download_of_all_notebooks_has_every_file_that_they_link_to(visit):
    page = visit("notebooks/05_reissner_nordstrom")
    page.locator(".dropdown-download-buttons > button").click()
    link = page.get_by_role("link", name="all notebooks")
    expect(link).to_be_visible()
    with zipfile.ZipFile(unquote(urlsplit(link.evaluate("a => a.href")).path)) as archive:
        files = {Path(name).name: archive.read(name).decode() for name in archive.namelist()}
    linked = set(re.findall(r"\]\(([\w./]+\.(?:ipynb|md))", "".join(files.values())))
    assert linked == set(files)


@pytest.mark.parametrize("name", ["book/start", "notebooks/05_reissner_nordstrom"])
def test_on_a_phone_a_figure_opens_by_itself_at_full_size(visit, name):
    page = visit(name, width=390)
    page.locator("article figure img").first.click()
    page.wait_for_url("**/*.png")
    assert page.locator("img").evaluate("image => image.naturalWidth") > 1000


def test_a_copied_example_is_code_alone(visit):
    page = visit("book/reference")
    page.evaluate("document.addEventListener('copy', () => (window.copied = `${getSelection()}`))")
    example = page.locator("div.highlight:has(.gp):has(.go)").first
    example.hover()
    example.locator(".copybtn").click()
    copied, output = page.evaluate("window.copied"), example.locator(".go").first.inner_text()
    assert "resum(" in copied
    assert output not in copied.splitlines()
    compile(copied, "the example", "exec")


@pytest.mark.parametrize(
    ("word", "page_first"),
    [("Coulomb", "Two potentials"), ("ELSEPA", "Files and"), ("bibtex", "How to cite")],
)
def test_search_finds_the_right_page(visit, word, page_first):
    page = visit("search")
    page.locator("main input[type=search]").first.fill(word)
    page.keyboard.press("Enter")
    results = page.locator("ul.search a")
    expect(results.filter(has_text=page_first).first).to_be_visible()
    if word != "Coulomb":  # which is in many headings
        expect(results.first).to_contain_text(page_first)


def test_the_sliders_figure_follows_the_width_of_its_column(visit):
    page = visit("notebooks/11_explore")
    page.add_style_tag(content=".explorer { width: 400px }")  # the window keeps its size
    page.wait_for_function("document.querySelector('.plots > svg').clientWidth <= 400")


def test_the_sliders_move_the_curves(visit):
    page = visit("notebooks/11_explore")
    sliders = page.locator(".explorer label").all()
    assert len(sliders) == 3
    for slider, last in zip(sliders, ["60", "1", "3"], strict=True):
        curve = slider.locator("xpath=..").locator("polyline.pade, polyline.neutral").first
        before = curve.get_attribute("points")
        slider.locator("input").press("End")
        assert slider.locator("output").inner_text() == last
        assert before != curve.get_attribute("points")
        assert "NaN" not in curve.get_attribute("points")
    page.emulate_media(media="print")
    assert page.locator(".explorer:visible").count() == 0
    assert page.locator("article figure:visible").count() == 2
