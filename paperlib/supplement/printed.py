"""The coefficients printed by Li, Liu, Li and Dai (2021). They are only ever compared with."""

from operator import mul

from sympy import Expr, I, Rational, csch, gamma, pi

__all__ = ["COULOMB", "COULOMB_FACTORS", "INVERSE_SQUARE", "REISSNER_NORDSTROM"]

_REFLECTED = pi * csch(pi)
_RATIO = 2 * gamma(1 + I) / gamma(2 - I)


def _fractions(real: str, imaginary: str) -> Expr:
    return Rational(real) + I * Rational(imaginary)


#: The factors that the paper's Eqs. (21) and (22) write outside each pair of fractions.
COULOMB_FACTORS = (
    [
        _REFLECTED / (gamma(3 - I) * gamma(4 - I)),
        -_REFLECTED / (gamma(4 - I) * gamma(5 - I)),
        _RATIO,
        -_RATIO,
    ],
    [Rational(1), Rational(-1), Rational(2), Rational(2)],
)
_COULOMB_FRACTIONS = (
    [
        _fractions("4290272012250/264699104689", "4320822501450/264699104689"),
        _fractions("86298291777600/264699104689", "-22045543159500/264699104689"),
        _fractions("4967588289069/58498502136269", "7767606080115/58498502136269"),
        _fractions("1846662362937/166495736849381", "-4075527063195/166495736849381"),
    ],
    [
        Rational(1),
        _fractions("1570098416997/1058796418756", "31193942505/264699104689"),
        _fractions("507748194515/2117592837512", "66753972375/1058796418756"),
        _fractions("1746613473/1058796418756", "384403371/264699104689"),
    ],
)

#: Numerator and denominator of the [3/3] approximant for V = 1/r.
COULOMB = (
    list(map(mul, COULOMB_FACTORS[0], _COULOMB_FRACTIONS[0])),
    list(map(mul, COULOMB_FACTORS[1], _COULOMB_FRACTIONS[1])),
)

#: The same for V = 1/r², in its Eq. (33).
INVERSE_SQUARE = (
    [
        -184224 * pi / 5948545,
        988256 * pi / 29742725,
        -257088 * pi / 65433995,
        -1036608 * pi / 4253209675,
    ],
    [
        Rational(1),
        Rational(-16158513, 11897090),
        Rational(854777, 2379418),
        Rational(11424, 5948545),
    ],
)

#: The same for each Q/M of the black hole, in its Eqs. (40) to (42), as text so as to keep the
#: printed digits. The paper leaves b_3 out.
REISSNER_NORDSTROM = {
    0.5: (
        ["1156.89-156.71j", "-1444.37+185.02j", "288.3-28.64j", "5.70-1.40j"],
        ["1", "-1.33", "0.33-0.001j"],
    ),
    0.99: (
        ["1422.85-266.46j", "-1796.91+323.3j", "374.62-57.17j", "5.77-1.9j"],
        ["1", "-1.33+0.001j", "0.33-0.001j"],
    ),
    1e-4: (
        ["1165.19-157.75j", "-1453.4+185.79j", "289.06-28.4j", "5.83-1.43j"],
        ["1", "-1.33+0.001j", "0.33-0.001j"],
    ),
}
