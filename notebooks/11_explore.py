# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Explore
#
# On screen, this chapter has sliders, which move through curves that were computed in advance. For
# other values, change the parameters in Jupyter, and the still figures will follow.

# %% tags=["parameters"]
term_counts = [6, 12, 24]
charges = [0, 1]  # Q/M
frequencies = [0.01, 1, 3]  # Mω

# %%
import numpy as np

from paperlib import blackhole, pade, partial_sum
from paperlib.supplement import gallery
from paperlib.supplement import notebook as nb

nb.check_parameters()
term_counts = nb.checked_list("term_counts", term_counts, whole=True, least=1)
charges = nb.checked_list("charges", charges, may_be_empty=True, least=-1, most=1)
frequencies = nb.checked_list("frequencies", frequencies, least=1e-8, most=100)

theta = np.radians(np.linspace(10, 180, 511))

# %% [markdown]
# ## Adding terms
#
# Each new term of the Coulomb series gives the partial sum one more ripple, and lifts it further
# from the answer. The approximant, with the degrees that `pade` chooses, settles first at large
# angles and then ever closer to the forward direction.

# %% tags=["remove-input"]
nb.explorer("terms")

# %%
coefficients, amplitude = gallery.coulomb(k=1)
sums = {
    n: (partial_sum(coefficients(n), theta), pade(coefficients(n))(theta))
    for n in term_counts
}

# %% tags=["hide-input"]
figure, axes = nb.panels(
    ["dσ/dΩ", "relative error"], columns=len(sums), height=4.8
)
for pair, (n, (plain, ratio)) in zip(
    axes.reshape(2, -1).T, sums.items(), strict=True
):
    curves = {
        "partial": ("partial sum", abs(plain) ** 2),
        "pade": ("Padé", abs(ratio) ** 2),
    }
    nb.compare(
        pair, theta, abs(amplitude(theta)) ** 2, curves, floor=1e-12, rough=True
    )
    pair[0].set_title(f"{n} terms")
nb.legend(figure)
nb.show(
    figure,
    "terms_still",
    "The Coulomb cross section at $k = 1$, as terms are added.",
    alt="""For each number of terms, the exact cross section, the oscillating partial sum and the
    approximant. Lower panels show the relative errors of the two.""",
)

# %% [markdown]
# ## Charging the black hole
#
# These are the cross sections of
# [the true black hole](09_black_hole.ipynb#Oscillations-that-are-real), not the first-order
# ones of chapter 5. A long wave sees only Newtonian gravity, whatever the charge. Raise the
# frequency, and real interference fringes appear, with a bright spot at 180° called the *glory*.
# Raise the charge, and the fringes widen.

# %% tags=["remove-input"]
nb.explorer("black-hole")

# %%
sigma = {
    (w, q): blackhole.cross_section(theta, w, charge=q)
    for w in frequencies
    for q in charges
}

# %% tags=["hide-input"]
figure, axes = nb.panels(["(dσ/dΩ) / M²"], columns=len(frequencies))
for panel, w in zip(np.ravel(axes), frequencies, strict=True):
    nb.draw(
        panel, np.degrees(theta), np.sin(theta / 2) ** -4, "exact", "Newtonian"
    )
    for i, q in enumerate(charges):
        style = "neutral:" + ["solid", "dashed", "dotted", "dashdot"][i % 4]
        nb.draw(panel, np.degrees(theta), sigma[w, q], style, f"Q/M = {q:g}")
    panel.set_title(f"Mω = {w:g}")
    nb.log_scale(panel, 0.05, 3e4)
nb.legend(figure)
nb.show(
    figure,
    "black_hole_still",
    "A massless field scattered by a black hole.",
    alt="""Black-hole cross sections against angle beside the Newtonian one, with a panel for each
    frequency and a curve for each charge.""",
)

# %% [markdown] tags=["remove-cell"]
# Next: [Predicting the missing terms](12_continuation.ipynb)
