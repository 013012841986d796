"""Flow over a heated plate."""

import argparse
from pathlib import Path

import numpy as np

from .dictionary import INSULATED, NO_SLIP, Array, Entries, fixed, read_field
from .forced_convection import PRESSURE, solve_energy, solve_flow, write_energy_numerics
from .numerics import simplec, write_control
from .physics import write_incompressible, write_materials, write_thermal_fields
from .row_mesh import Span, make_mesh
from .running import snapshots

PLATE_X = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95]


def heated_plate(root: Path, args: argparse.Namespace) -> Entries:
    """Steady flow at Re = 500 over a conducting plate heated from below."""
    def span(start: float, stop: float, cells: int, ratio: float) -> Span:
        return Span(start, stop, round(cells * (args.n or 120) / 120), ratio)

    plate = span(0.5, 1.5, 120, 8)
    xs = [span(0, 0.5, 40, 1 / 14), plate, span(1.5, 3.5, 40, 5)]
    y_fluid, y_solid = span(0, 0.75, 80, 100), span(-0.25, 0, 36, 1 / 3)
    sides = {"left": "cold", "right": "outlet", "top": "slip",
             "bottom": ["slip", "interface", "walls"]}
    mu, k_f, inflow = 2e-4, 100 / args.k, (0.1, 0, 0)

    write_control(root / "flow", 1, 1)
    make_mesh(root / "flow", "", xs, y_fluid, sides)
    write_incompressible(root / "flow", mu, inflow, PRESSURE, {
        "rest": NO_SLIP, "cold": fixed(inflow), "outlet": INSULATED, "slip": {"type": "slip"}})

    write_energy_numerics(root, ["solid"])
    cells = make_mesh(root, "fluid", xs, y_fluid, sides)
    cells += make_mesh(root, "solid", [plate], y_solid,
                       {"left": "walls", "right": "walls", "top": "interface", "bottom": ["hot"]})
    write_materials(root, {"mu": mu, "cp": args.pr * k_f / mu, "k": k_f, "beta": 0, "T0": 300},
                    {"solid": {"rho": 1, "cp": 100, "k": 100}}, gravity=0)
    write_thermal_fields(root, 300, 310, pressure=0)

    def profile(snapshot: Path) -> Array:
        faces = (read_field(snapshot / "solid/T", "interface") - 300) / 10
        return np.interp(PLATE_X, plate.centres() - plate.start, faces)

    cost = solve_energy(root, solve_flow(root, simplec(0.98, 1e-6)), profile, args.end)
    return {**cost, "cells": cells, "k": args.k, "pr": args.pr,
            "x": PLATE_X, "t_rel": profile(snapshots(root)[-1]).round(6).tolist()}
