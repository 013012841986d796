"""Natural convection: beside a conducting wall, in a square and in a cube."""

from .runs import Result, reference, run
from .trials import Figure, Figures, Trial, deviation, largest_difference

PAPER_SCHEME = ("regions.air.flow.convection=upwind", "regions.air.thermal.convection=upwind",
                "time.scheme=euler", "time.step=0.001")


def reference_profile(case: int) -> tuple[list[float], list[float]]:
    """The stations on y = 0.5, and theta there."""
    columns = {name: values for name, values in reference("natural_convection").items()
               if name.startswith("x=")}
    return [float(name[2:]) for name in columns], [values[case - 1] for values in columns.values()]


def theta_error(result: Result, case: int) -> float:
    places, theta = reference_profile(case)
    return largest_difference(result.along("midline", "x", "temperature", places) - 1, theta)


def conducting_wall(case: int) -> Figures:
    result = run("natural-convection", case=case)
    yield Figure("Largest error in θ", theta_error(result, case), 2e-3)
    yield deviation("Heat flow", -result.summary["interfaces"]["air/wall"]["heat_flow"],
                    reference("natural_convection")["heat_flow"][case - 1], 0.01)
    yield Figure("Energy imbalance", abs(result.summary["energy_imbalance"]), 1e-6)


def paper_scheme(case: int) -> Figures:
    """Upwind and Euler keep theta between 0 and 1 for as long as they are stable."""
    regions = run("natural-convection", *PAPER_SCHEME, case=case).summary["regions"].values()
    excess = max(abs(r["temperature"][end] - 1.5) - 0.5 for r in regions for end in ("min", "max"))
    yield Figure("θ outside [0, 1] at the end", max(excess, 0), 1e-6)


def square(exponent: int) -> Figures:
    table = reference("devahldavis1983")
    nusselt = run("heated-cavity", rayleigh=10**exponent).boundary("air", "xmin")["heat_flow"]
    yield deviation("Nu", nusselt, table["Nu_mean"][table["Ra"] == 10**exponent][0], 0.01)


def cube() -> Figures:
    table = reference("tric2000")
    result = run("heated-cavity", "mesh.z={points: [0, 0.5, 1], cells: [n / 2, n / 2], "
                 "grading: [5, 1 / 5]}", "gravity=[0, -1, 0]", "output=null", rayleigh=1e5, n=40)
    yield deviation("Nu", result.boundary("air", "xmin")["heat_flow"],
                    table["Nu_Tric"][table["Ra"] == 1e5][0], 0.01)


NATURAL_CONVECTION = [
    *(Trial(f"Case {case}", conducting_wall, (case,), quick=True) for case in (1, 2, 3)),
    *(Trial(f"Case {case}, upwind and Euler", paper_scheme, (case,), quick=case == 2)
      for case in (1, 2, 3)),
]
HEATED_CAVITY = [
    *(Trial(f"Square, Ra = 1e{exponent}", square, (exponent,), quick=exponent in (3, 6))
      for exponent in (3, 4, 5, 6)),
    Trial("Cube, Ra = 1e5", cube),
]
