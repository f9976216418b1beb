# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Solve your own potential
#
# So far the phase shifts were given. Usually one has only a potential $V(r)$, and finding the phase
# shifts is most of the work. Here you type the potential, and the library does the rest. In units
# with $2m/\hbar^2 = 1$, it solves the radial equation
#
# <a id="eq-schroedinger"></a>
# $$
# u_l'' + \left[k^2 - \frac{l(l+1)}{r^2} - V(r)\right] u_l = 0
# $$
#
# for the wave that vanishes at the origin. To bring a potential into these units, multiply it by
# $2m/\hbar^2$. Far away the wave is $\sin(kr - \eta\ln 2kr - l\pi/2 + \delta_l)$, which defines the
# phase shift $\delta_l$. The logarithm is there only if $V$ has a Coulomb tail $2k\eta/r$.

# %% tags=["parameters"]
k = 1.2  # the wave number
waves = 40  # how many phase shifts to show, and to put in the partial sum
alpha = 1.0  # for the paper's potential α/r²; at least −1/4

# %%
import numpy as np
from scipy.optimize import least_squares
from scipy.special import spherical_jn, spherical_yn

from paperlib import partial_sum, scattering
from paperlib.supplement import notebook as nb

nb.check_parameters()
k = nb.checked("k", k, above=0)
waves = nb.checked("waves", waves, whole=True, least=1)
alpha = nb.checked("alpha", alpha, least=-0.25)

# %% [markdown]
# ## Type a potential
#
# Our example is a rough model of a proton that meets a nucleus of radius 5, with lengths in
# femtometres. The nucleus is a well with a soft edge. The negative imaginary part of the well
# absorbs protons, and so stands for all the reactions that we do not follow. The nucleus is also a
# uniformly charged sphere. Replace the body of this function with your own.


# %%
def potential(r):
    well = -(2.4 + 0.3j) / (1 + np.exp((r - 5) / 0.65))
    coulomb = np.where(r < 5, (3 - (r / 5) ** 2) / 5, 2 / r)
    return well + coulomb


delta = scattering.phase_shifts(potential, k, lmax=waves - 1)

# %% tags=["hide-input"]
figure, axes = nb.panels(
    ["phase shift (radians)"], xlabel="partial wave l", height=3.4
)
l = np.arange(waves)
nb.draw(axes, l, delta.real, "neutral", "real part", marker="o")
nb.draw(axes, l, delta.imag, "neutral:dotted", "imaginary part", marker="s")
axes.set_xlim(-0.7, waves - 0.3)
nb.legend(figure)
nb.show(
    figure,
    "own_phase_shifts",
    rf"""The phase shifts at $k = {k:g}$. A wave with a positive imaginary
    part is partly absorbed.""",
    alt="The real and imaginary parts of the phase shifts against l.",
)

# %% [markdown]
# Wave $l$ passes the centre at a distance of about $l/k$. In our example the first waves enter the
# nucleus, and the later ones feel only its charge. We did not declare that charge, nor the radius
# at which the formula changes. The solver finds both by sampling the function.
#
# ## The cross section
#
# `from_potential` solves for the phase shifts and sums them with
# [`resum`](12_continuation.ipynb). It chooses the number of waves itself. Because it has seen the
# potential, it can compute every wave that meets an edge or a shell, and needs to predict only the
# smooth remainder. It then computes half as many waves again, to check that prediction.

# %%
theta = np.radians(np.linspace(5, 180, 351))

f = scattering.from_potential(potential, k)
sigma = abs(f(theta)) ** 2
relative_error = 2 * f.error(theta) / abs(f(theta))

truncated = abs(partial_sum(scattering.coefficients(delta, k), theta)) ** 2

# %% tags=["hide-input"]
figure, (top, bottom) = nb.panels(["dσ/dΩ", "relative error"])
degrees = np.degrees(theta)
nb.draw(top, degrees, truncated, "partial", f"partial sum of {waves} waves")
nb.draw(top, degrees, sigma, "resum", "from_potential")
missed = np.maximum(abs(truncated / sigma - 1), 1e-10)
nb.draw(bottom, degrees, missed, "partial")
nb.draw(bottom, degrees, relative_error, "resum", gid=nb.ROUGH)
top.set(yscale="log")
nb.log_scale(bottom, 1e-13, 1e3)
nb.legend(figure)
nb.show(
    figure,
    "own_cross_section",
    """The cross section. The lower panel shows the error estimate of
    `from_potential`, and how far the partial sum lies from it.""",
    alt="""The cross section against angle, with the partial sum as a dashed
    curve, above a panel of their relative errors.""",
)

# %% tags=["hide-input"]
rows = [
    [
        f"{degrees[i]:.0f}°",
        nb.number(sigma[i], 6),
        f"below {nb.below(relative_error[i], 1e-7)}",
        nb.number(truncated[i], 3),
    ]
    for i in range(50, len(theta), 60)
]
nb.table(
    ["Angle", "Cross section", "Relative error estimate", "Partial sum"], rows
)

# %% [markdown]
# With a Coulomb force the partial sum never converges, however many waves it has. For a potential
# of short range the two columns agree, once `waves` reaches well past $k$ times that range.
#
# ## The paper's inverse square, solved exactly
#
# Chapter 4 followed [the paper](#cite-li2021oscillation) in treating $V = \alpha/r^2$ by
# [the Born approximation](04_quantum_scattering.ipynb#eq-born), which takes the phase shifts to be
# small. Is that a good approximation? This potential only raises the centrifugal term, from
# $l(l+1)$ to $l(l+1) + \alpha$. So the wave is a free one whose angular momentum is not a whole
# number, and
#
# <a id="eq-inverse-square"></a>
# $$
# \delta_l = \frac\pi2\left[l + \tfrac12 - \sqrt{(l+\tfrac12)^2 + \alpha}\,\right] .
# $$
#
# The first order in $\alpha$ is Born's $-\pi\alpha/(4l+2)$. The closed form gives us a test of the
# solver, and the solver gives us the cross section, for which we have no closed form.


# %%
def inverse_square(r):
    return alpha / r**2


solved = scattering.phase_shifts(inverse_square, k, lmax=waves - 1)
closed = np.pi / 2 * (l + 0.5 - np.sqrt((l + 0.5) ** 2 + alpha))

true = abs(scattering.from_potential(inverse_square, k)(theta)) ** 2
born = (np.pi * alpha / (4 * k * np.sin(theta / 2))) ** 2

# %% tags=["hide-input"]
figure, (top, bottom) = nb.panels(["k² dσ/dΩ", "Born / exact"])
nb.draw(top, degrees, k**2 * true, "resum", "exact phase shifts")
nb.draw(top, degrees, k**2 * born, "neutral:dashed", "Born, as in the paper")
nb.draw(bottom, degrees, born / true, "neutral:dashed")
top.set(yscale="log")
nb.legend(figure)
nb.show(
    figure,
    "inverse_square",
    rf"""The cross section of $V = \alpha/r^2$ for $\alpha = {alpha:g}$, exactly
    and in the Born approximation of the paper's Eq. (30).""",
    alt="""The exact and the Born cross sections against angle. They meet at
    small angles, and part towards the backward direction. A lower panel shows
    their ratio.""",
)

# %% tags=["remove-input"]
nb.say(rf"""
The solver's phase shifts agree with [the closed form](#eq-inverse-square) to better than
{nb.below(abs(solved - closed).max(), 1e-11)}. The true $\delta_0$ is {nb.number(closed[0], 3)},
where Born's is {nb.number(-np.pi * alpha / 2, 3)}. The Born cross section is
{nb.number(born[0] / true[0], 3)} times the true one at 5°, where the high waves count most, and
{nb.number(born[-1] / true[-1], 3)} times at 180°.
""")

# %% [markdown]
# For most potentials the Born approximation improves with the energy. Here it does not, because the
# phase shifts do not depend on $k$. That is no fault in the paper's argument: it needs only a
# series with a known sum, and the Born series is a fair test of the Padé approximant.
#
# ## Fit a potential to data
#
# A measured cross section can be turned round, to give the parameters of a potential. We make up a
# measurement for a screened charge, $V = -g\,e^{-r/a}/r$ with $g = 2$ and $a = 8$, at $k = 1$. It
# has 30 angles, each with a random error of 2%.


# %%
def screened(g, a):
    return lambda r: -g * np.exp(-r / a) / r


def model(g, a):
    return abs(scattering.from_potential(screened(g, a), 1)(detectors)) ** 2


detectors = np.radians(np.linspace(15, 170, 30))
spread = 0.02 * model(2, 8)
data = np.random.default_rng(0).normal(model(2, 8), spread)

# %% [markdown]
# `least_squares` needs the derivatives of the model, and takes them by finite differences. **Give
# it a large step.** A sum is smooth in its input only to about its error estimate, so the default
# step of $10^{-8}$ [can give nonsense](08_where_it_fails.ipynb#Derivatives,-and-fits). The
# uncertainties come from the same derivatives: with the Jacobian $J$, they are the square roots of
# the diagonal of $(J^T J)^{-1}$.


# %%
def fit(model):
    def residuals(parameters):
        return (model(*parameters) - data) / spread

    best = least_squares(residuals, [1.7, 6], diff_step=1e-3)
    return best.x, np.sqrt(np.diag(np.linalg.inv(best.jac.T @ best.jac)))


values, uncertainties = fit(model)

# %% [markdown]
# This potential dies away, so we can check the fit with no extrapolation at all. A plain sum of 300
# waves has converged.


# %%
def plain(g, a):
    delta = scattering.phase_shifts(screened(g, a), 1, lmax=299)
    c = scattering.coefficients(delta, 1)
    return abs(partial_sum(c, detectors)) ** 2


plain_values, plain_uncertainties = fit(plain)
assert np.allclose(uncertainties, plain_uncertainties, rtol=0.01)

# %% tags=["hide-input"]
fits = {
    "`from_potential`": zip(values, uncertainties, strict=True),
    "Plain sum": zip(plain_values, plain_uncertainties, strict=True),
}
rows = [
    [name, *(f"{nb.fixed(x, 3)} ± {nb.fixed(u, 3)}" for x, u in pairs)]
    for name, pairs in fits.items()
]
nb.table(["Fitted through", "$g$", "$a$"], rows)

# %% tags=["remove-input"]
off_g, off_a = abs(values - [2, 8]) / uncertainties
nb.say(f"""
The two fits agree. The fitted $g$ lies {nb.fixed(off_g, 1)} standard deviations from its true
value, and the fitted $a$ lies {nb.fixed(off_a, 1)} from its own.
""")

# %% [markdown]
# ## What you may type
#
# The function may have steps and kinks, a core in which it is `np.inf`, and any tail that falls at
# least as fast as $1/r$. It may take an array of radii, or only one, so an `if` will do. These are
# the limits.
#
# - A potential that does not fall off is refused. So is one below $-1/4r^2$ at the origin, which
#   pulls the wave into the centre.
# - The function is known only by its samples. A shell thinner than 0.5% of its radius can be
#   missed.
# - Round-off leaves an absolute error of about $10^{-11}/k$ in the amplitude. A very weak
#   potential, or a very smooth one at large angles, can scatter less than that. The error estimate
#   then says so.
# - A noisy function, or a long table joined by straight lines, draws a warning and a wide estimate.
#   A spline is solved as the smooth function that it is, so its own error is not in the estimate.
#
# The book's page *How the library works* describes the solver.
#
# > **Summary.** `scattering.phase_shifts` and `scattering.from_potential` go from a formula to
# > phase shifts, and to an amplitude with its error estimate. They follow the potential's tail to
# > infinity, and find its edges by themselves. To fit a potential through them, take
# > derivatives with a large step.
#
# ## Exercises
#
# **1.** A hard sphere of radius $a$ has $\tan\delta_l = j_l(ka)/y_l(ka)$. Check the solver against
# that for $ka = 20$. Then find the total cross section from the optical theorem,
# $\sigma = (4\pi/k)\,\mathrm{Im}f(0)$. Why is it not $\pi a^2$?


# %% tags=["solution"]
def sphere(r):
    return np.inf if r < 20 else 0


n = np.arange(31)
bessel = np.arctan(spherical_jn(n, 20) / spherical_yn(n, 20))
gap = abs(np.sin(scattering.phase_shifts(sphere, 1, 30) - bessel)).max()
total = 4 * np.pi * scattering.from_potential(sphere, 1)(0).imag
assert gap < 1e-11 and 2 < total / (np.pi * 20**2) < 2.5
nb.answer(rf"""
The phase shifts agree to better than {nb.below(gap, 1e-11)}, apart from multiples of $\pi$. The
total cross section is {nb.number(total / (np.pi * 20**2), 3)} times $\pi a^2$. The sphere reflects
the rays that hit it, and it takes as much scattered wave again to cancel the incident wave in its
shadow. So the ratio tends to 2 for short waves.
""")

# %% [markdown]
# **2.** Many programs integrate out to some large radius, and ignore the potential beyond. Imitate
# that for $V = 1/r^2$ at $k = 1$, by setting $V = 0$ beyond $r = 300$. How far does the cross
# section move, from 20° on? Would the error estimate have told you?

# %% tags=["solution"]
angles = np.radians(np.linspace(20, 179, 160))
whole = scattering.from_potential(lambda r: 1 / r**2, 1)
cut = scattering.from_potential(lambda r: (r < 300) / r**2, 1)
change = abs(abs(cut(angles) / whole(angles)) ** 2 - 1).max()
estimate = (2 * cut.error(angles) / abs(cut(angles))).max()
assert change > 1000 * estimate
nb.answer(rf"""
The cross section moves by up to {nb.percent(change, 1)}, although the potential at the cut is only
{nb.number(1 / 300**2, 1)} of the energy. The estimate stays below {nb.below(estimate, 1e-7)}, and
it is right: this is the true cross section of another potential. No way of summing the waves can
reveal an error that was made in finding them.
""")

# %% tags=["remove-input"]
nb.references("li2021oscillation")

# %% [markdown] tags=["remove-cell"]
# Next: [The true black hole](09_black_hole.ipynb)
