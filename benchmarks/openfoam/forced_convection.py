"""Steady forced convection, in two stages.

The flow does not depend on temperature, so simpleFoam solves it first, in the folder `flow`, and
chtMultiRegionSimpleFoam, which lacks SIMPLEC, only solves for energy.
"""

import shutil
import sys
from pathlib import Path
from typing import Callable

import numpy as np

from .dictionary import INSULATED, Array, Entries, fixed, write_field
from .numerics import linear_solver, write_control, write_numerics
from .running import converged, run, snapshots

CONVECTION = "bounded Gauss linearUpwind grad"
PRESSURE = {"rest": INSULATED, "outlet": fixed(0)}

# Reads the case's figures of merit, scaled to be of order 1, from the folder of one iteration.
Measure = Callable[[Path], Array]


def solve_flow(root: Path, solution: Entries, orthogonal: bool = True) -> Entries:
    """Solve for the flow, make it the energy stage's frozen field, and return its cost."""
    flow = root / "flow"
    write_control(flow, 1, 20000)
    write_numerics(flow / "system", "steadyState", CONVECTION, solution, orthogonal)
    cost = run(flow, "simpleFoam")
    if not converged(flow):
        sys.exit("the flow did not converge")
    write_field(root / "0/fluid/p_rgh", 0, PRESSURE)
    for name in ("U", "phi"):  # At unit density the volume flux is the mass flux.
        text = (snapshots(flow)[-1] / name).read_text()
        (root / "0/fluid" / name).write_text(text.replace("[0 3 -1", "[1 0 -1"))
    return cost


def write_energy_numerics(root: Path, solids: list[str], solid_solver: str = "PCG",
                          orthogonal: bool = True) -> None:
    write_control(root, 1, 1)
    solutions: Entries = {
        "": {},
        "fluid": {"solvers": {"h": linear_solver("PBiCGStab", 1e-12, 0.1)},
                  "SIMPLE": {"frozenFlow": True}},
        **{name: {"solvers": {"h": linear_solver(solid_solver, 1e-12, 0.1)}, "SIMPLE": {}}
           for name in solids},
    }
    for region, solution in solutions.items():
        write_numerics(root / "system" / region, "steadyState", CONVECTION, solution, orthogonal)


def iterations_needed(root: Path, measure: Measure, every: int) -> tuple[int, Array]:
    """Return how many iterations bring `measure` within 1e-3 of its limit, and that limit.

    The solver has no stopping test, so an untimed run to full convergence finds them.
    """
    history: list[Array] = []
    while len(history) < 6 or np.abs(history[-1] - history[-6]).max() > 5e-6:
        if len(history) * every >= 20000:
            sys.exit("the temperature did not converge")
        write_control(root, 1, (len(history) + 10) * every, every)
        run(root, "chtMultiRegionSimpleFoam")
        history += map(measure, snapshots(root)[1 + len(history):])
    for snapshot in snapshots(root)[1:]:
        shutil.rmtree(snapshot)
    errors = np.abs(np.array(history) - history[-1]).max(axis=1)
    return every * (1 + int(np.sum(np.maximum.accumulate(errors[::-1]) > 1e-3))), history[-1]


def solve_energy(root: Path, flow_cost: Entries, measure: Measure, steps: float | None,
                 every: int = 20) -> Entries:
    """Take `steps` iterations, or as many as are needed, and return the cost of both stages."""
    extra = {}
    if not steps:
        steps, limit = iterations_needed(root, measure, every)
        extra = {"limit": limit.round(6).tolist()}
    write_control(root, 1, round(steps))
    stages = [flow_cost, run(root, "chtMultiRegionSimpleFoam")]
    return {
        **{key: round(sum(stage[key] for stage in stages), 3)
           for key in ("cpu_seconds", "wall_seconds", "steps")},
        "peak_rss_mib": max(stage["peak_rss_mib"] for stage in stages), "stages": stages, **extra,
    }
