"""Potential scattering: phase shifts, amplitudes, Coulomb scattering and the Born series."""

from ._amplitude import amplitude, coefficients, from_s_matrix, resum
from ._born import born_amplitude, born_phase_shifts
from ._collision import BASES as BASES
from ._collision import Collision as Collision
from ._collision import Expansion as Expansion
from ._collision import sherman_function as sherman_function
from ._coulomb import coulomb_amplitude, coulomb_coefficients, coulomb_phases
from ._solution import from_potential, phase_shifts
from ._waves import from_phase_shifts as from_phase_shifts
from ._waves import wave_terms as wave_terms

# The other names above serve `blackhole` and `tables`, and may change.
__all__ = [
    "amplitude",
    "born_amplitude",
    "born_phase_shifts",
    "coefficients",
    "coulomb_amplitude",
    "coulomb_coefficients",
    "coulomb_phases",
    "from_potential",
    "from_s_matrix",
    "phase_shifts",
    "resum",
]
