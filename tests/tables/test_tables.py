"""Plain tables: what they mean, how people save them, and what is refused."""

import itertools
import re
import sys
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.polynomial import legendre
from numpy.testing import assert_allclose
from scipy.special import loggamma

from paperlib import AccuracyWarning, scattering, tables

THETA = np.radians(np.arange(20, 181, 20))
l = np.arange(16)
DELTA = np.round(-1.1 * 0.7**l, 7)
C = (2 * l + 1) * (np.exp(2j * DELTA) - 1) / 4j  # at k = 2


def text(header, *columns, style="{:.15g}"):
    rows = (",".join([str(n), *(style.format(column[n]) for column in columns)]) for n in l)
    return "\n".join([header, *rows]) + "\n"


CLEAN = text("l,delta", DELTA, style="{:.7f}")
HEADER, *ROWS = CLEAN.splitlines()


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "table.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return tables.read(path, **{"k": 2} | options)

    return read


def test_the_example_is_what_it_says():
    delta = scattering.born_phase_shifts(lambda r: -np.exp(-r / 10) / (2 * r), 2, 300)
    waves = tables.read(tables.EXAMPLE, k=2)
    c = scattering.coefficients(delta, 2)
    assert_allclose(waves.coefficients, c[: len(waves)], atol=2e-9)
    result, sigma = waves.sum(THETA), np.abs(scattering.amplitude(THETA, delta, 2)) ** 2
    assert_allclose(result.cross_section, sigma, rtol=1e-3)
    assert (np.abs(result.cross_section - sigma) <= result.error).all()


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (CLEAN, {}),
        (text("ℓ,δ (deg)", np.degrees(DELTA)), {}),
        (text("l,phase shift [°]", np.degrees(DELTA)), {}),
        (text("l,delta\n-,deg", np.degrees(DELTA)), {}),
        (text("ℓ δ (deg)", np.degrees(DELTA)).replace(",", " "), {}),
        (text("l,delta", np.degrees(DELTA)), {"unit": "degrees"}),
        (text("l,Re S,Im S", np.cos(2 * DELTA), np.sin(2 * DELTA)), {}),
        (text("L Im(S) Re(S)", np.sin(2 * DELTA), np.cos(2 * DELTA)).replace(",", "  "), {}),
        (text("l,S", np.exp(2j * DELTA)), {}),
        (text("l,re_c,im_c", C.real, C.imag), {"k": None}),
        (text("l,c", C / (2 * l + 1)), {"k": None, "includes_2l1": False}),
        (text("# 2l+1 is not included\nl,a_l", C / (2 * l + 1)), {"k": None}),
        (text("# beta includes (2l+1)\n# l,beta", C), {"k": None}),
        ("\n".join(ROWS), {"columns": "l,delta"}),
    ],
)
def test_every_kind_of_table_gives_the_same_series(read, content, options):
    assert_allclose(read(content, **options).coefficients, C, atol=1e-13)


@pytest.mark.parametrize("name", ["beta", "c"])
@pytest.mark.parametrize(
    ("comment", "included"),
    [
        ("2l+1 included", True),
        ("The factor (2l + 1) is included.", True),
        ("Run 7; NAME_l includes (2l+1)", True),
        ("coefficients include the factor 2*l+1", True),
        ("2l+1 not included", False),
        ("the 2ℓ+1 factor is excluded,,", False),
        ("NAME does not include 2l+1", False),
        ("without the factor of 2l+1", False),
        ("no 2l+1 factor included", None),
        ("we give moments with no\n# 2l+1 factor included", None),
        ("these do not\n# include 2l+1", None),
        ("is 2l+1 included?", None),
        ("2l+1 included in the sum, not here", None),
        ("nothing includes 2l+1", None),
        ("f includes 2l+1", None),
        ("never without 2l+1", None),
        ("f = sum (2l+1) NAME P_l", None),
        ("2l+1 included\n# 2l+1 not included", None),
    ],
)
def test_only_a_whole_phrase_says_whether_the_factor_is_included(read, name, comment, included):
    content = text(f"# {comment.replace('NAME', name)}\nl,{name}", 0.8**l)
    if included is None:
        with pytest.raises(ValueError, match=r"2l\+1 is unclear, so say .* includes_2l1=False"):
            read(content, k=None)
    waves = read(content, k=None, includes_2l1=False if included is None else None)
    assert_allclose(waves.coefficients, 0.8**l * (1 if included else 2 * l + 1))
    if not included:  # Henyey and Greenstein's function
        assert waves.sum(np.pi).cross_section == pytest.approx((0.36 / 1.8**3) ** 2, rel=1e-7)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text("# phase shifts in degrees\nl,delta", 50 * 0.6**l), "line 3: .* look like degrees"),
        (text("l,delta", -7 * 0.6**l), "line 2: .* look like degrees"),
        (text("l,delta+,delta-", 0.6**l, 9 * 0.6**l), "look like degrees"),
        (text("# phase shifts in degrees\nl,delta", 0.6**l), "speaks of degrees"),
        (text("Phase shifts [°]\nl,delta", 0.6**l), "speaks of degrees"),
        (text("l,delta", 0.6**l).replace("\n1,", " # DEG\n1,"), "speaks of degrees"),
    ],
)
def test_what_may_be_degrees_needs_its_unit(read, content, message):
    with pytest.raises(ValueError, match=f"{message}.*'delta \\(deg\\)'.*unit='degrees'"):
        read(content)
    for unit in ("degrees", "radians"):
        assert f"in {unit}" in str(read(content, unit=unit))


def test_a_table_in_degrees_once_its_unit_is_stated(read):
    waves = read(text("# phase shifts in degrees\nl,delta", 50 * 0.6**l), unit="degrees")
    s = np.exp(2j * np.radians(50 * 0.6**l))
    assert_allclose(waves.coefficients, (2 * l + 1) * (s - 1) / 4j, atol=1e-13)


WITH_ETA = text("l,delta (deg),η", np.degrees(DELTA), 1 - 0.5 ** (l + 1))


@pytest.mark.parametrize(
    "content",
    [
        *(WITH_ETA.encode(page) for page in ("cp950", "gbk", "cp932", "cp949", "cp1253")),
        WITH_ETA.replace(",", " ").encode("cp950"),
        WITH_ETA.encode("cp1252", "replace"),
        "# à 5 MeV\n".encode("cp1252") + WITH_ETA.encode(),
        WITH_ETA.encode().decode("cp1252").encode(),
        CLEAN.replace("delta", "δ").encode("cp1253"),
        CLEAN.replace("delta", "delta\n-,°").encode("gbk"),
        re.sub(r"\d", lambda digit: chr(0xFF10 + int(digit[0])), CLEAN).encode("cp932"),
    ],
    ids=lambda _: "",
)
@pytest.mark.filterwarnings("ignore:.*text below the table")
def test_no_column_is_lost_to_its_encoding(read, content):
    with pytest.raises(ValueError, match="save the table as UTF-8"):
        read(content)


@pytest.mark.parametrize(
    ("page", "comment"),
    [
        ("cp932", "中性子の散乱、位相差の表。"),
        ("gbk", "中子在铅核上的弹性散射相移 啊"),
        ("cp950", "中子在鉛核上的彈性散射相移"),
        ("cp949", "중성자 산란 위상 이동 가"),
        ("cp874", "การกระเจิง"),
        ("cp1250", "Přesuny fází, ťažký Łódź"),
        ("cp850", "für Größe"),
        ("utf-8", "——— ±±± §§§ ≈≈ 位相差"),
        ("utf-16-le", "Фазы 位相差 é"),
    ],
)
def test_comments_in_any_code_page_are_harmless(read, page, comment):
    for lines, padding in itertools.product([1, 30], ["", " "]):
        content = f"# {comment}\n" * lines + padding + CLEAN
        assert_allclose(read(content.encode(page)).coefficients, C, atol=1e-13)


def test_inelasticity(read):
    waves = read(text("l,delta,eta", DELTA, 1 - 0.5 ** (l + 1)))
    s = (1 - 0.5 ** (l + 1)) * np.exp(2j * DELTA)
    assert_allclose(waves.coefficients, (2 * l + 1) * (s - 1) / 4j, atol=1e-13)


@pytest.mark.parametrize("name", ["|S|", "|S_l|", "abs(S)", "eta"])
def test_a_modulus_beside_s_is_checked(read, name):
    s, header = (1 - 0.5 ** (l + 1)) * np.exp(2j * DELTA), f"l,Re S,Im S,{name}"
    waves = read(text(header, s.real, s.imag, abs(s).round(3), style="{:.8f}"))
    assert_allclose(waves.coefficients, (2 * l + 1) * (s - 1) / 4j, atol=1e-7)
    with pytest.raises(ValueError, match=r"line 5: .* is not the modulus of S"):
        read(text(header, s.real, s.imag, abs(s) + 1e-4 * (l == 3), style="{:.8f}"))


@pytest.mark.parametrize(
    ("value", "error", "shown"),
    [
        (19.415, 3.04e-5, "19.415000 +/- 3e-05"),
        (1092.174, 15.2, "1092 +/- 15"),
        (1.23456e-16, 9.99e-19, "1.235e-16 +/- 1e-18"),
        (0.0, 0.0, "0 +/- 0"),
    ],
)
def test_a_value_is_printed_with_the_digits_of_its_error(read, value, error, shown):
    result = replace(read(CLEAN).sum(THETA), integrated={"total": (value, error)})
    assert f"total {shown} length^2" in str(result)


def test_eta_adds_the_coulomb_amplitude_and_phases(read):
    sigma, sine = loggamma(l + 1 + 0.7j).imag, np.sin(THETA / 2)
    f = legendre.legval(np.cos(THETA), C * np.exp(2j * sigma))
    f -= 0.7 / (4 * sine**2) * np.exp(2j * sigma[0] - 1.4j * np.log(sine))
    assert_allclose(read(CLEAN, eta=0.7).sum(THETA, method="partial").f, f, rtol=1e-12)


SAVED = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": CLEAN.replace(",", " ").replace(".", ","),
    "quoted decimal commas": re.sub(r",(-?\d)\.(\d+)", r',"\1,\2"', CLEAN),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace("delta", "δ").encode("utf-16"),
    "UTF-16, unmarked": CLEAN.encode("utf-16-be"),
    "Western code page": ("Déphasages à 5 MeV\n" + CLEAN.replace("-", "–")).encode("cp1252"),
    "UTF-32": CLEAN.replace("delta", "δ").encode("utf-32"),
    "Cyrillic code page": ("Фазы рассеяния\n" + CLEAN).encode("cp1251"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "title and blank rows": "Run 7, 2021,\n,\n" + CLEAN.replace("\n3,", "\n\n,\n# more\n3,"),
    "commented header": "# " + CLEAN.upper(),
    "columns swapped": re.sub(r"(.*),(.*)", r"\2,\1", CLEAN),
    "rows reversed": "\n".join([HEADER, *ROWS[::-1]]),
    "Fortran": text("l,delta", DELTA, style="{:.7E}").replace("E", "D"),
    "typographic minus": CLEAN.replace("-", "−"),
    "full width": "".join(c if c == "\n" else chr(ord(c) + 0xFEE0) for c in CLEAN),
    "trailing commas": CLEAN.replace("\n", ",,\n"),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_table_as_people_save_it_gives_the_clean_result(read, way):
    assert read(SAVED[way]).sum(THETA).to_csv() == read(CLEAN).sum(THETA).to_csv()


@pytest.mark.parametrize("delimiter", [" ", ","])
@pytest.mark.parametrize(("name", "values"), [("delta", DELTA), ("S", np.exp(2j * DELTA))])
def test_numpy_savetxt(tmp_path, delimiter, name, values):
    path = tmp_path / "saved.txt"
    np.savetxt(path, np.column_stack([l, values]), delimiter=delimiter, header=f"l {name}")
    assert_allclose(tables.read(path, k=2).coefficients, C, atol=1e-13)


def test_noise_comes_from_the_digits_written(read):
    def estimate(column, style, **options):
        waves = read(text("l,c", column, style=style), k=None)
        return np.median(waves.sum(THETA, **options).error)

    c = 0.9 ** (l + 1)
    assert estimate(c, "{:.3f}") == estimate(c, "{:.3f}", noise=5e-4) > 10 * estimate(c, "{:.9f}")
    assert estimate(l + 3, "{}") == estimate(l + 3, "{}", noise=0)
    assert estimate(l + 2.5, "{:.1f}") == estimate(l + 2.5, "{:.1f}", noise=0)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace(ROWS[3] + "\n", ""), "line 5: l = 3 is missing"),
        (CLEAN + ROWS[3], "line 18: l = 3 is repeated, from line 5"),
        (CLEAN.replace(ROWS[3], "3,"), "line 5: the cell under 'delta' is empty"),
        (CLEAN.replace(ROWS[3], "3,nan"), "line 5: 'nan' under 'delta' is not a finite"),
        (CLEAN.replace(ROWS[3], "3.5,0"), "line 5: l = 3.5 is not a whole number"),
        (CLEAN.replace(".", ","), "line 2: 3 cells, but 2 columns"),
        ("\n".join(ROWS), "line 1: the columns are unnamed"),
        ("l\tc\n0\t1,234\n1\t2,500", "line 2: .* may mark decimals or thousands"),
        (text("l,delta,delta", DELTA, DELTA), "line 1: two columns"),
        (text("l,Re S", DELTA), "line 1: .* needs its other part"),
        (text("l,Re S,Im S,|S|", DELTA, DELTA), r"line 2: the cell under '\|S\|' is empty"),
        (text("l,delta,c", DELTA, DELTA), "line 1: .* keep one"),
        (text("l,beta", DELTA), "line 1: say whether .* includes_2l1=True or includes_2l1=False"),
        (text("l,delta+", DELTA), "line 1: .* for both spins"),
        (text("l,delta,delta-", DELTA, DELTA), "line 1: .* for both spins"),
        (text("l,delta+,delta-,eta", DELTA, DELTA, DELTA), "line 1: .* for both spins"),
        (text("l,delta,delta2", DELTA, l / 7), "line 1: column 'delta2' .* more waves"),
        (text("l,S,triplet phase", DELTA, l / 7), "line 1: column 'triplet phase' .* more waves"),
        (text("l,delta,other", DELTA, 0.9 * DELTA), "line 1: column 'other' .* more waves"),
        (text("l,j,delta", l + 1, DELTA), "line 2: j = 1 with l = 0 needs a spin"),
        ("E,delta\n1.5,0.3\n2.5,0.2", "line 1: column 'E' is unknown, and no column is l"),
        ("Phase shifts\n" + "\n".join(ROWS), "line 2: the columns are unnamed"),
        ("c\n0.5\n\n0.2\n0.1", "line 3: a blank row may be a missing wave"),
        ("c\n0.5\n#N/A\n0.2", "line 3: '#N/A' under 'c' is not a finite number"),
        ("Coefficients\n0,1\n1,3\n2,5", "line 2: the rows hold two cells"),
        ("0.5\n0.25\n0.1", "line 1: say whether .* columns='delta'"),
        ("\n".join([HEADER, *ROWS[::2]]), "line 3: .* only even l .* identical=True"),
        (HEADER, "line 1: no rows"),
        ("", "empty"),
        (b"PK\x03\x04" + bytes(40), "workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(40), "workbook"),
        (b"\x89PNG\0\0\1\2\3\4\5", "binary"),
        pytest.param(CLEAN + "#" * 10**7, "limit of 10 MB", id="large"),
    ],
)
@pytest.mark.filterwarnings("ignore:`k` has no effect", "ignore:no column is named l")
def test_what_is_wrong_is_named_with_its_line(read, content, message):
    with pytest.raises(ValueError, match=message) as refusal:
        read(content)
    assert "--" not in str(refusal.value)  # Python has no flags


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text("l,delta (rad)", np.degrees(DELTA)), "line 2: .* look like degrees"),
        (text("l,S", 1 + 0.1 * (l == 2)), r"line 4: \|S\| = 1.1 is above 1"),
        (text("l,delta,eta", 0.1 + 0 * l, 1 + 0.01 * (l == 2)), r"line 4: \|S\| = 1.01"),
        (text("l,delta,energy", DELTA, l), "'energy' is unknown and ignored"),
        (text("l,delta,delta_err", DELTA, l / 1e4), "'delta_err' is unknown and ignored"),
        (text("l,c", DELTA), "`k` has no effect"),
    ],
)
def test_what_is_doubtful_draws_a_warning(read, content, message):
    with pytest.warns(AccuracyWarning, match=message):
        read(content)


@pytest.mark.parametrize("name", ["energy", "charge_product"])
def test_an_option_without_effect_draws_a_warning(read, name):
    with pytest.warns(AccuracyWarning, match=f"`{name}` has no effect"):
        assert_allclose(read(CLEAN, **{name: 3}).coefficients, C, atol=1e-13)


def test_a_column_can_be_left_out(read):
    waves = read(text("l,delta,delta2", DELTA, 0.9 * DELTA), columns="l,delta,skip")
    assert_allclose(waves.coefficients, C, atol=1e-13)


@pytest.mark.parametrize(
    ("opening", "options"),
    [
        ("c\n", {}),
        ("Moments of a phase function\n# beta includes 2l+1\n# beta\n", {}),
        ("# 2l+1 is included\n", {}),
        ("", {"includes_2l1": True}),
        ("", {"columns": "c"}),
    ],
)
@pytest.mark.parametrize("mark", [".", ","])
def test_without_a_column_l_the_rows_are_counted(read, opening, options, mark):
    content = opening + "".join(f"{value:.7f}\n" for value in -DELTA).replace(".", mark)
    with pytest.warns(AccuracyWarning, match="l counts the rows from 0"):
        assert_allclose(read(content, k=None, **options).coefficients, -DELTA)


@pytest.mark.skipif(sys.platform == "win32", reason="a symbolic link needs special rights there")
def test_the_table_is_never_written_over(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = Path("table.csv")
    table.write_text(CLEAN)
    Path("soft.csv").symlink_to(table)
    Path("hard.csv").hardlink_to(table)
    result = tables.read("soft.csv", k=2).sum(THETA)
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    for name in ("table.csv", "soft.csv", "hard.csv", "elsewhere/../table.csv"):
        with pytest.raises(ValueError, match="it is the table that was read"):
            result.save(f"../{name}")
    result.save("table.csv")  # the same name, in another folder
    assert (tmp_path / table).read_text() == CLEAN
    assert table.read_text() == result.to_csv()


shared_folder = settings(
    max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture]
)


@shared_folder
@given(
    st.permutations(ROWS),
    st.sampled_from([",", ";", "\t", " ", " ; ", ", "]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    st.sampled_from(["", "# ", "Phase shifts\n\n", "% k = 2\n% "]),
    st.sampled_from(["\n", "\r\n", "\n\n"]),
    st.booleans(),
)
def test_habits_in_any_combination(read, rows, delimiter, encoding, opening, end, commas):
    content = opening + end.join([HEADER, *rows]).replace(",", delimiter)
    if commas and "," not in delimiter:
        content = content.replace(".", ",")
    assert_allclose(read(content.encode(encoding)).coefficients, C, atol=1e-13)


@pytest.mark.slow
@shared_folder
@given(
    st.lists(
        st.tuples(
            st.integers(0, len(CLEAN)),
            st.integers(0, 6),
            st.binary(max_size=3)
            | st.text('0123456789,;.-+eDj()"# \t\n', max_size=5).map(str.encode),
        ),
        max_size=4,
    )
)
def test_a_damaged_file_gives_numbers_or_a_one_line_refusal(read, edits):
    content = CLEAN.encode()
    for at, length, new in edits:
        content = content[:at] + new + content[at + length :]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AccuracyWarning)
        try:
            waves = read(content)
        except ValueError as error:
            assert type(error) is ValueError
            assert len(str(error).splitlines()) == 1
        else:
            assert np.isfinite(waves.sum(THETA).f).all()


def test_whole_degrees_count_as_rounded(read):
    true = 62.4 * 0.55**l
    rounded = read(text("l,delta (deg)", true, style="{:.0f}")).sum(THETA[:2])
    exact = np.abs(scattering.amplitude(THETA[:2], np.radians(true), 2)) ** 2
    assert (np.abs(rounded.cross_section - exact) <= rounded.error).all()


@pytest.mark.parametrize("ratio", [0.5, 0.2])
def test_powers_written_in_full_count_as_exact(read, ratio):
    rows = "".join(f"{n},{ratio**n!r}\n" for n in range(12))
    result = read("l,c\n" + rows, k=None).sum(THETA)
    exact = 1 / (1 - 2 * ratio * np.cos(THETA) + ratio**2)
    assert_allclose(result.cross_section, exact, rtol=1e-10)
    assert result.error.max() < 1e-10


def test_single_precision_written_in_full_counts_as_rounded(read):
    c = (1 / (l + 1)).astype(np.float32).tolist()
    result = read(text("l,c", c, style="{!r}"), k=None).sum(THETA)
    assert "scatter" not in result.method
    exact = np.log(1 + 1 / np.sin(THETA / 2)) ** 2
    assert (abs(result.cross_section - exact) <= result.error).all()


def test_a_tail_that_nearly_underflows_does_not_hide_the_rounding(read):
    rows = "".join(f"{n},{np.exp(-((n / 2) ** 2)):.3e}\n" for n in range(60))
    result = read("l,c\n" + rows, k=None).sum(THETA[:3])
    exact = legendre.legval(np.cos(THETA[:3]), np.exp(-((l / 2) ** 2))) ** 2
    assert "scatter" not in result.method
    assert (abs(result.cross_section - exact) <= result.error).all()


def test_identical_particles_need_a_column_l(read):
    with pytest.raises(ValueError, match="needs a column l"):
        read("delta\n0.5\n0.2\n0.1\n", identical=True)
