# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Sum your own phase shifts
#
# Save your partial waves as a text table, with a line that names the columns. Here is the start of
# the example that comes with the library, for a screened Coulomb potential at $k = 2$:

# %% tags=["remove-input"]
from paperlib import tables
from paperlib.supplement import notebook as nb

nb.listing("\n".join(tables.EXAMPLE.read_text().splitlines()[2:7]), "text")

# %% [markdown]
# Columns of $S_l$, of two spins or of plain coefficients will do as well, and so will the output of
# the scattering programs [ELSEPA](#cite-salvat2005) and [FRESCOX](#cite-thompson1988). The book's
# page *Files and `paperlib sum`* has all the formats. Edit the next cell, or let papermill fill it
# in:
#
# ```bash
# papermill notebooks/10_your_data.ipynb mine.ipynb -p path mine.csv -p k 1.5
# ```
#
# In JupyterLab, a relative `path` or `output` starts from this notebook's folder. Under papermill
# it starts from the folder in which you give the command.

# %% tags=["parameters"]
path = None  # your file; None takes the example
k = None  # the wave number, needed with phase shifts or S
eta = None  # the Sommerfeld parameter, to add a Coulomb force
unit = None  # "degrees", if the header does not say so
includes_2l1 = None  # for plain coefficients: True or False
columns = None  # such as "l,delta", for a file with no header
charge_product = None  # for ELSEPA's inner phase shifts, such as -79
identical = False  # True for identical bosons of spin 0
energy = None  # which of a listing's energies to read
method = "auto"  # or "pade", "reduction" or "partial"
terms = None  # keep only this many waves
smallest_angle = 5  # degrees
output = None  # a CSV file to write, or to replace if it exists

# %%
import warnings

import numpy as np

from paperlib import tables
from paperlib.supplement import notebook as nb

nb.check_parameters()
smallest_angle = nb.checked("smallest_angle", smallest_angle, least=0, most=180)
path = nb.checked_path("path", path)
output = nb.checked_path("output", output)

if path is None:
    path, k = tables.EXAMPLE, 2 if k is None else k
theta = np.radians(np.r_[np.arange(smallest_angle, 180), 180])

with nb.printed_warnings():
    waves = tables.read(
        path,
        k=k,
        eta=eta,
        unit=unit,
        includes_2l1=includes_2l1,
        columns=columns,
        charge_product=charge_product,
        identical=identical,
        energy=energy,
    )
    result = waves.sum(theta, method=method, terms=terms)
print(waves, result.method, sep="\n")

if output is not None:
    action = "Replaced" if output.exists() else "Wrote"
    result.save(output)
    print(f"{action} {output}")

# %% [markdown]
# Read those lines first: they say how the file was understood. The tables below give three to five
# digits, as the error estimate allows. `result` and the `output` file have all the digits, and the
# estimate itself.


# %% tags=["hide-input"]
def to_its_error(value, error):
    if value == 0 or not 0 < error < np.inf:
        return nb.number(value, 5)
    digits = np.floor(np.log10(abs(value))) - np.floor(np.log10(error)) + 1
    return nb.number(value, int(np.clip(digits, 3, 5)))


def bound(relative):
    return f"below {nb.below(relative, 1e-5)}" if relative < 1 else "over 100%"


def row(i):
    sigma, error, f = result.cross_section[i], result.error[i], result.f[i]
    relative = error / sigma if 0 < sigma < np.inf else np.inf
    cells = {
        "Angle": f"{np.degrees(theta[i]):g}°",
        "Cross section": to_its_error(sigma, error),
        "Relative error estimate": bound(relative),
        "Re $f$": to_its_error(f.real, abs(f) * relative / 2),
        "Im $f$": to_its_error(f.imag, abs(f) * relative / 2),
    }
    if result.asymmetry is not None:
        asymmetry = result.asymmetry[i].round(14)  # it vanishes at 180°
        cells["Asymmetry"] = to_its_error(asymmetry, relative)
    if result.ratio_to_rutherford is not None:
        ratio = result.ratio_to_rutherford[i]
        cells["Over Rutherford"] = to_its_error(ratio, ratio * relative)
    return cells


rows = [row(i) for i in range((len(theta) - 1) % 30, len(theta), 30)]
first = ["Cross section", "Relative error estimate"]
second = [name for name in rows[0] if name not in ["Angle", *first]]
for names in (["Angle", *first], ["Angle", *second]):
    nb.table(names, [[cells[name] for name in names] for cells in rows])

# %% tags=["remove-input"]
integrals = []
for name, (value, error) in result.integrated.items():
    margin = f" ± {nb.number(error, 1)}" if error > 1e-5 * abs(value) else ""
    integrals.append(f"{name} {to_its_error(value, error)}{margin}")
if integrals:
    area = result.unit.removesuffix("/sr").replace("^2", "²")
    nb.say(f"Integrated over all angles, in {area}: {'; '.join(integrals)}.")
if result.ratio_to_rutherford is not None:
    nb.say("With a Coulomb force, only the reaction cross section can be finite.")
elif "elastic" not in result.integrated:
    nb.say(
        "The integrated elastic cross section is infinite, or these waves do not settle it."
    )

# %% [markdown]
# What has this gained? For comparison we also add up the same waves as they stand. Ripples that
# appear only in that partial sum come from cutting the series off, and are not physics.

# %%
with warnings.catch_warnings(action="ignore"):  # that this sum is poor
    plain = waves.sum(theta, method="partial", terms=terms)

# %% tags=["hide-input"]
figure = result.plot(path.name)
top, bottom = figure.axes[0], figure.axes[-1]
top.lines[0].set_label(result.method)
bottom.lines[0].set_gid(nb.ROUGH)  # an error estimate depends on round-off
nb.draw(top, np.degrees(theta), plain.cross_section, "partial", "partial sum")
top.legend(frameon=False)
nb.show(
    figure,
    "your_data",
    """The cross section (solid), and the partial sum of the same waves
    (dashed). The lowest panel is the estimated relative error of the solid
    curve. A band shows that error where it is wide enough to see.""",
    alt="""The cross section against angle, with the partial sum as a dashed
    curve, above a panel of the estimated relative error.""",
)

# %% [markdown]
# [The error estimate](14_error_bar.ipynb) includes the rounding in your file, so write all the
# digits that you trust. It cannot include
# [what begins beyond the last wave](08_where_it_fails.ipynb#Something-far-beyond-the-last-wave).
#
# The default method, `"auto"`, is `resum`. It takes your table for the *start* of a series, and
# predicts the rest. If you mean all later waves to be exactly zero, set `method = "partial"`.

# %% tags=["remove-input"]
nb.references("salvat2005", "thompson1988")

# %% [markdown] tags=["remove-cell"]
# Next: [Solve your own potential](15_your_model.ipynb)
