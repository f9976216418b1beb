# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The problem and the cure
#
# A scattering calculation usually ends in a sum over angular momentum,
#
# <a id="eq-series"></a>
# $$
# \begin{gathered}
# f(\theta) = \sum_{l=0}^\infty c_l\, P_l(\cos\theta), \\[1ex]
# \frac{d\sigma}{d\Omega} = |f(\theta)|^2 .
# \end{gathered}
# $$
#
# At wave number $k$ the coefficients are $c_l = (2l+1)(S_l-1)/2ik$, where $S_l = e^{2i\delta_l}$
# and $\delta_l$ is the phase shift. (The $-1$ contributes only a spike at $\theta = 0$, and is
# often dropped.) Each phase shift costs one solution of a radial equation, so we compute the first
# few and stop. For a short-range force that is harmless. For a long-range force it is ruinous: the
# *partial sum* is covered in ripples that look like diffraction and mean nothing. The series and
# its partial sum are the paper's Eqs. (4) and (5).
#
# [Li, Liu, Li and Dai](#cite-li2021oscillation) turn the same coefficients into a *ratio* of two
# short Legendre series. Coulomb scattering makes a good first trial, because Rutherford's formula
# tells us the answer. We take $V = 1/r$, with $m = \hbar = 1$, and give the numerator and the
# denominator about equal degrees, as the paper does.

# %% tags=["parameters"]
k = 1.0  # wave number
terms = 20  # partial waves kept

# %%
import numpy as np

import paperlib
from paperlib import scattering
from paperlib.supplement import notebook as nb

nb.check_parameters()
k = nb.checked("k", k, above=0)
terms = nb.checked("terms", terms, whole=True, least=1)

theta = np.radians(np.linspace(10, 180, 681))
c = scattering.coulomb_coefficients(k, lmax=terms - 1)

rutherford = 1 / (2 * k**2 * np.sin(theta / 2) ** 2) ** 2
truncated = abs(paperlib.partial_sum(c, theta)) ** 2
approximant = paperlib.pade(c, M=(terms - 1) // 3)  # the denominator's degree
ratio = abs(approximant(theta)) ** 2

# %% tags=["hide-input"]
curves = {
    "partial": ("partial sum", truncated),
    "pade": ("Padé approximant", ratio),
}
figure = nb.comparison(
    "dσ/dΩ", theta, rutherford, curves, floor=1e-12, rough=True
)
nb.show(
    figure,
    "cure",
    f"""The Coulomb cross section from {terms} partial waves: their partial sum, and the paper's
    ratio, or *Padé approximant*, of degrees {approximant.order[0]} and {approximant.order[1]}.""",
    alt="""Cross section against angle: Rutherford's smooth curve, the rippling partial sum and the
    Padé approximant. A lower panel shows the relative errors of the two.""",
)
nb.quote(terms=terms)

# %% tags=["remove-input"]
error = abs(ratio / rutherford - 1)[theta > np.pi / 3].max()
nb.say(f"""
At 180° the partial sum gives {nb.number(truncated[-1] / rutherford[-1])} times the true cross
section. The ratio, built from the very same numbers, has a relative error below
{nb.below(error, 1e-6)} at every angle past 60°.
""")

# %% [markdown]
# Why should dividing help? The amplitude is singular at $\theta = 0$. A polynomial in $\cos\theta$
# cannot be singular anywhere, and its attempt to imitate the singularity spoils it at every other
# angle. A ratio can put the zeros of its denominator where the trouble is, and leave the numerator
# a much milder singularity to describe.
#
# > **Summary.** For a long-range force, cutting off [the series](#eq-series) makes false ripples.
# > The coefficients are not at fault: a ratio built from the same ones can be smooth and accurate.
#
# ## Exercises
#
# **1.** Do more waves help? At $k = 1$, compare the partial sum's cross section at 180° with
# Rutherford's, for 20, 40 and 80 terms. How does the excess grow?

# %% tags=["solution"]
c = scattering.coulomb_coefficients(1, lmax=79)
counts = np.array([20, 40, 80])
sums = np.array([paperlib.partial_sum(c[:n], np.pi) for n in counts])
excess = abs(sums) ** 2 / 0.25  # Rutherford's value is 1/4
assert np.allclose(np.sqrt(excess), counts, atol=1.1)
nb.answer(f"""
The partial sum's cross section is too large by factors of
{", ".join(nb.number(each) for each in excess)}: about the *square* of the number of terms. Since
$|S_l| = 1$, the size of $c_l$ is about $l$, and a sum of terms that alternate in sign is about half
its last term.
""")

# %% [markdown]
# **2.** The $-1$ in $S_l - 1$ contributes a multiple of $\sum_l (2l+1)P_l(\cos\theta)$, which
# vanishes at every angle but $\theta = 0$. Our Coulomb coefficients leave it out. Put it back, for
# 20 terms at $k = 1$. By how much do the partial sum and the ratio change at 180°?

# %% tags=["solution"]
c = scattering.coulomb_coefficients(1, lmax=19)
spike = (2 * np.arange(20) + 1) / 2j
in_sum = abs(paperlib.partial_sum(spike, np.pi))
before, after = (paperlib.pade(each, M=6)(np.pi) for each in (c, c - spike))
in_ratio = abs(after - before)
assert np.isclose(in_sum, 10)
assert in_ratio < 1e-6
nb.answer(rf"""
The partial sum moves by $|1 - 3 + 5 - \cdots|/2$, which is {nb.fixed(in_sum)}: a truncated spike
rings at every angle. The ratio moves by less than {nb.below(in_ratio, 1e-6)}, because its
denominator nearly vanishes at $\theta = 0$, and multiplying by it erases the spike.
""")

# %% [markdown]
# ## Notation
#
# Take care with $M$, $Q$ and $\eta$, which each have more than one meaning.
#
# | Symbol | Meaning |
# |---|---|
# | $f$, $f_N$ | The amplitude, and its partial sum to $l = N$ |
# | $N$ | The length of a series: its last $l$, or else its number of terms |
# | $c_l$, $\delta_l$, $S_l$ | The coefficient, phase shift and S-matrix element of wave $l$ |
# | $k$, $\omega$ | The wave number and the frequency |
# | $[L/M]$ | The ratio $P/Q$ of two series, of degrees $L$ and $M$ |
# | $a_n$, $b_m$ | The coefficients of $P$ and of $Q$ |
# | $M$, $Q$ | For a black hole, its mass and its charge instead |
# | $\eta$ | The Sommerfeld parameter, or strength of a Coulomb force: $1/k$ in this chapter |
# | $\eta$ | For the paper's black hole, the wave number instead |
# | $\eta_l$ | In a file of phase shifts, the inelasticity $\lvert S_l \rvert$ |
#
# ## The notebooks, in reading order
#
# Follow this list, not the numbers in the file names. The [reproduction report](report.md) leads
# from each figure and equation of the paper to its place here.
#
# | Notebook | File |
# |---|---|
# | 1. The problem and the cure | `01_introduction` |
# | 2. [The false oscillation](02_oscillation.ipynb) | `02_oscillation` |
# | 3. [The approximant](03_approximant.ipynb) | `03_approximant` |
# | 4. [Two potentials with known answers](04_quantum_scattering.ipynb) | `04_quantum_scattering` |
# | 5. [The paper's black hole](05_reissner_nordstrom.ipynb) | `05_reissner_nordstrom` |
# | 6. [The paper's conclusion, put to the test](06_conclusion.ipynb) | `06_conclusion` |
# | [Explore](11_explore.ipynb) | `11_explore` |
# | [Predicting the missing terms](12_continuation.ipynb) | `12_continuation` |
# | [The error estimate](14_error_bar.ipynb) | `14_error_bar` |
# | [The methods compared](07_methods_compared.ipynb) | `07_methods_compared` |
# | [Where it fails](08_where_it_fails.ipynb) | `08_where_it_fails` |
# | [Sum your own phase shifts](10_your_data.ipynb) | `10_your_data` |
# | [Solve your own potential](15_your_model.ipynb) | `15_your_model` |
# | [The true black hole](09_black_hole.ipynb) | `09_black_hole` |
# | [Light and gravitational waves](13_light_and_gravity.ipynb) | `13_light_and_gravity` |

# %% tags=["remove-input"]
nb.references("li2021oscillation")

# %% [markdown] tags=["remove-cell"]
# Next: [The false oscillation](02_oscillation.ipynb)
