"""The lid-driven cavity."""

import argparse
from pathlib import Path

from .dictionary import INSULATED, NO_SLIP, Entries, fixed, read_field
from .numerics import linear_solver, simplec, write_control, write_numerics
from .physics import write_incompressible
from .row_mesh import Span, make_mesh, midline, sample
from .running import converged, run, snapshots

# Stations of Ghia, Ghia & Shin (1982), tables I and II.
GHIA_Y = [0, 0.0547, 0.0625, 0.0703, 0.1016, 0.1719, 0.2813, 0.4531, 0.5,
          0.6172, 0.7344, 0.8516, 0.9531, 0.9609, 0.9688, 0.9766, 1]
GHIA_X = [0, 0.0625, 0.0703, 0.0781, 0.0938, 0.1563, 0.2266, 0.2344, 0.5,
          0.8047, 0.8594, 0.9063, 0.9453, 0.9531, 0.9609, 0.9688, 1]


def cavity(root: Path, args: argparse.Namespace) -> Entries:
    """Lid-driven cavity at Re = 1000, transient or steady."""
    steady = args.name == "cavity-steady"
    n = args.n or (128 if steady else 120)
    if steady:
        write_control(root, 1, round(args.end or 20000))
        write_numerics(root / "system", "steadyState", "bounded Gauss linear", simplec(0.98, 1e-5))
    else:
        write_control(root, 0.5 / n, round((args.end or 5) * n / 0.5))
        write_numerics(root / "system", "Euler", "Gauss linear", {
            "solvers": {'"p.*"': linear_solver("GAMG", 1e-6, 0.05),
                        "U": linear_solver("smoothSolver", 1e-6, 0)},
            "PISO": {"nCorrectors": 1, "pRefCell": 0, "pRefValue": 0},
        })
    side = Span(0, 1, n)
    cells = make_mesh(root, "", [side], side,
                      {"left": "walls", "right": "walls", "top": "lid", "bottom": ["walls"]})
    write_incompressible(root, 1e-3, (0, 0, 0), {"rest": INSULATED},
                         {"rest": NO_SLIP, "lid": fixed((1, 0, 0))})

    result = run(root, "simpleFoam" if steady else "icoFoam")
    final = snapshots(root)[-1]
    if steady:
        result["converged"] = converged(root)
    else:
        result.update(time=float(final.name), dt=0.5 / n)
    velocity = read_field(final / "U").reshape(n, n, 3)
    return {
        **result, "cells": cells,
        "y": GHIA_Y, "u": sample(GHIA_Y, side, midline(velocity[..., 0].T), (0, 1)),
        "x": GHIA_X, "v": sample(GHIA_X, side, midline(velocity[..., 1]), (0, 0)),
    }
