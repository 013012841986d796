"""Conduction with exact solutions: the paper's nonlinear cases, and an insulated pipe."""

import math

from .runs import CASES, Result, RunFailed, meshed, run
from .trials import Figure, Figures, Trial, deviation, largest_difference

FULL = "coupler.type=optimization"


def largest_error(result: Result) -> float:
    return max(r["error"]["temperature"]["max"] for r in result.summary["regions"].values())


def refinement(case: int) -> Figures:
    coarse, fine = (run("diffusion", FULL, case=case, n=n) for n in (40, 80))
    yield Figure("Largest error at h = 1/80", largest_error(fine), 2e-4)
    yield Figure("Order from h = 1/40", math.log2(largest_error(coarse) / largest_error(fine)), 1.9,
                 at_least=True)
    yield Figure("Iterations from T = 15", fine.summary["coupling"]["iterations"],
                 1 if case == 3 else 8)


def poor_guess(case: int) -> Figures:
    yield Figure("Largest error", largest_error(run("diffusion", FULL, case=case, guess=1)), 2e-4)


def reduced_basis(case: int) -> Figures:
    """The difference enters through the interface, so it is largest in the cells beside it."""
    rows = {"below": "1 - 0.5 / n", "above": "1 + 0.5 / n"}
    lines = [f"output.lines.{name}={{from: [0.5 / n, {y}], to: [1 - 0.5 / n, {y}], points: n}}"
             for name, y in rows.items()]
    full, reduced = (
        [result.tables[name]["temperature"] for name in rows]
        for result in (run("diffusion", coupler, *lines, case=case)
                       for coupler in (FULL, "coupler={type: reduced-optimization, modes: 5}")))
    yield Figure("Difference from the full method", largest_difference(full, reduced), 1e-5)


def as_printed() -> Figures:
    refused = False
    try:
        run("diffusion", *(f"regions.{region}.material.conductivity=-0.1*T^2 + T"
                           for region in ("lower", "upper")), case=2)
    except RunFailed as failure:
        refused = failure.status == 2 and "conductivity" in failure.message
    yield Figure("Refused for its conductivity (1 is yes)", refused, 1, at_least=True)


def pipe() -> Figures:
    """The resistances of cases/pipe.yaml are in series. The mesh is a quarter of the pipe."""
    bore, steel, skin = 0.02, 0.03, 0.05
    resistance = (math.log(steel / bore) / 16 + 0.01 / steel + math.log(skin / steel) / 0.5
                  + 1 / (25 * skin)) / (math.pi / 2)
    with meshed(CASES / "pipe.geo") as mesh:
        result = run(CASES / "pipe.yaml", f"mesh.file={mesh}")
    yield deviation("Heat flow", result.boundary("steel", "bore")["heat_flow"],
                    (400 - 300) / resistance, 0.002)


DIFFUSION = [
    *(Trial(f"Case {case}{variant}", function, (case,), quick=case == 2)
      for case in (1, 2, 3)
      for variant, function in (("", refinement), (", from T = 1", poor_guess),
                                (", 5 modes", reduced_basis))),
    Trial("Case 2 as printed", as_printed, quick=True),
]
PIPE = [Trial("Two layers on triangles", pipe, quick=True)]
