"""The lid-driven cavity."""

from typing import Callable

import numpy as np

from .runs import Array, Result, reference, run
from .trials import Figure, Figures, Trial, largest_difference

# For each Reynolds number: the paper's cells a side, and a time by which the flow has settled.
GRIDS = {100: (40, 30), 400: (120, 50), 1000: (120, 80)}

# The velocity across a centre line, "u" on x = 0.5 or "v" on y = 0.5, at places along it.
Profile = Callable[[str, Array], Array]


def profile_of(result: Result) -> Profile:
    lines = {"u": ("vertical", "y", "velocity_x"), "v": ("horizontal", "x", "velocity_y")}
    return lambda component, places: result.along(*lines[component], places)


def steady_error(profile: Profile, reynolds: int) -> Figure:
    if reynolds == 1000:
        table = reference("botella1998")
        name, bound = "Botella and Peyret", 0.015
        stations = {"u": (table["y"], table["u"]), "v": (table["x"], table["v"])}
    else:
        u, v = reference("ghia1982_u"), reference("ghia1982_v")
        sound = (v["exclude_Re400"] == 0) | (reynolds != 400)  # One entry is a known misprint.
        name, bound = "Ghia", 0.01
        stations = {"u": (u["y"], u[f"u_Re{reynolds}"]),
                    "v": (v["x"][sound], v[f"v_Re{reynolds}"][sound])}
    errors = [profile(component, places) - values
              for component, (places, values) in stations.items()]
    return Figure(f"u and v against {name}", largest_difference(np.concatenate(errors), 0), bound)


def settled(solver: str, reynolds: int) -> Figures:
    n, end = GRIDS[reynolds]
    example = ["cavity-steady"] if solver == "simple" else ["cavity", f"time.end={end}"]
    yield steady_error(profile_of(run(*example, reynolds=reynolds, n=n)), reynolds)


def histories(reynolds: int) -> Figures:
    def at_centre(solver: str) -> list[Array]:
        history = run("cavity", f"regions.fluid.flow.type={solver}", reynolds=reynolds,
                      n=GRIDS[reynolds][0]).tables["history"]
        return [history[f"centre.velocity_{axis}"] for axis in "xy"]

    yield Figure("Velocity at the centre, up to t = 5",
                 largest_difference(at_centre("simple"), at_centre("semi-implicit")), 0.002)


def unit_courant_number(reynolds: int) -> Figures:
    """No fluid can outrun the lid, unless the scheme is unstable."""
    n, end = GRIDS[reynolds]
    result = run("cavity", "regions.fluid.flow={type: semi-implicit, convection: upwind, "
                 "sub_iterations: 0}", f"time={{end: {end}, step: 1 / n, scheme: euler}}",
                 reynolds=reynolds, n=n)
    yield Figure("Largest speed over the lid's", result.summary["regions"]["fluid"]["max_speed"], 1)


CAVITY = [
    *(Trial(f"Re = {reynolds}, {solver}", settled, (solver, reynolds),
            quick=reynolds == 100 or solver == "simple")
      for reynolds in GRIDS for solver in ("simple", "semi-implicit")),
    *(Trial(f"Re = {reynolds}, one solver against the other", histories, (reynolds,))
      for reynolds in (100, 1000)),
    *(Trial(f"Re = {reynolds}, upwind, K = 0, CFL 1", unit_courant_number, (reynolds,),
            quick=reynolds == 100) for reynolds in GRIDS),
]
