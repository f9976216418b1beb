"""Every coefficient that the paper prints."""

import re

import pytest
import sympy

from paperlib.supplement import printed, reproduction


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (reproduction.coulomb, printed.COULOMB),
        (reproduction.inverse_square, printed.INVERSE_SQUARE),
    ],
)
def test_section_4_coefficients_are_reproduced_exactly(ours, theirs):
    rows = reproduction.compare_exact(ours(), theirs)
    assert [row.agrees for row in rows] == [True] * 8
    assert all(abs(sympy.N(row.ours, 60) - sympy.N(row.printed, 60)) < 1e-55 for row in rows)


def test_the_exact_comparison_sees_the_thirtieth_digit():
    a, b = printed.COULOMB
    rows = reproduction.compare_exact(
        reproduction.coulomb(), ([a[0] * (1 + sympy.Rational(1, 10**30)), *a[1:]], b)
    )
    assert [row.agrees for row in rows] == [False] + [True] * 7


@pytest.mark.parametrize("charge_ratio", printed.REISSNER_NORDSTROM)
def test_section_5_coefficients_are_reproduced(charge_ratio):
    r = reproduction.black_hole_approximant(charge_ratio)
    assert [row.agrees for row in reproduction.compare_black_hole(r, charge_ratio)] == [True] * 7


def test_the_equations_as_written_do_not_give_them():
    r = reproduction.black_hole_approximant(0.5, as_written=True)
    missed = [row.name for row in reproduction.compare_black_hole(r, 0.5) if not row.agrees]
    assert missed == ["a_1", "a_3", "b_1"]  # the mirror image has the odd signs reversed


def test_our_fractions_are_shown_with_the_papers_own_integers():
    def shown(terms):
        ours = reproduction.coulomb(terms)
        rows = reproduction.fraction_rows(ours, printed.COULOMB, printed.COULOMB_FACTORS)
        return [re.findall(r"\d{6,}", value) for _, value, _ in rows], {row[2] for row in rows}

    digits, verdicts = shown(9)
    assert digits[1] == ["86298291777600", "264699104689", "22045543159500", "264699104689"]
    assert digits[5] == ["507748194515", "2117592837512", "66753972375", "1058796418756"]
    assert verdicts == {"exact"}
    others, verdicts = shown(8)  # so the digits are ours, and not copied from the paper
    assert all(each not in digits for each in others)
    assert verdicts == {"**differs**"}
