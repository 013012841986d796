"""Natural convection beside a conducting wall."""

import argparse
from pathlib import Path

import numpy as np

from .dictionary import NO_SLIP, Entries, fixed, read_field, write, write_field
from .numerics import linear_solver, write_control, write_numerics
from .physics import write_materials, write_thermal_fields
from .row_mesh import Span, make_mesh, midline, sample
from .running import run, snapshots


def natural_convection(root: Path, args: argparse.Namespace) -> Entries:
    """Square cavity heated through a conducting wall; fluid rho = cp = k = 1."""
    mu, buoyancy, rho_s, cp_s, k_s = {
        1: (0.7, 0.7e5, 7.5e3, 0.5, 1.6e3),
        2: (7.0, 4.9e5, 7.5, 0.12, 80.0),
        3: (7.0, 4.9e5, 7.5, 0.0576, 2.7),
    }[args.case]
    # The solver is compressible. A tiny beta with a large g leaves only the
    # Boussinesq force, and scaling every cp and k alike drowns the mechanical
    # terms of the energy equation. `cold` is where the enthalpy is zero.
    beta, scale, cold = 1e-5, 1e18, 298.15
    n = args.n or 80
    outer = args.outer or 5
    side, wall = Span(0, 1, n), Span(1, 1.2, round(n / 5))
    write_control(root, args.dt, round((args.end or 0.07) / args.dt))
    write_numerics(root / "system", args.ddt, "Gauss linear",
                   {"PIMPLE": {"nOuterCorrectors": outer, "energyCoupling": {"iterations": 5}}})
    write_numerics(root / "system/fluid", args.ddt, "Gauss linear", {
        "solvers": {'"rho.*"': {"solver": "diagonal"},
                    '"p_rgh.*"': linear_solver("GAMG", 1e-7, 0.01),
                    '"(U|h).*"': linear_solver("PBiCGStab", 1e-8, 0.1)},
        # Two pressure correctors, or much looser solves, diverge at dt = 1e-3.
        "PIMPLE": {"momentumPredictor": True, "nCorrectors": 4, "pRefCell": 0, "pRefValue": 0},
    })
    write_numerics(root / "system/solid", args.ddt, "Gauss linear", {
        "solvers": {'"h.*"': linear_solver("PCG", 1e-9, 0.01)}, "PIMPLE": {},
    })
    lids = {"top": "walls", "bottom": ["walls"]}
    cells = make_mesh(root, "fluid", [side], side, {"left": "cold", "right": "interface", **lids})
    cells += make_mesh(root, "solid", [wall], side, {"left": "interface", "right": "hot", **lids})
    gravity = buoyancy / beta
    write_materials(root, {"mu": mu, "cp": scale, "k": scale, "beta": beta, "T0": cold},
                    {"solid": {"rho": rho_s, "cp": cp_s * scale, "k": k_s * scale}}, gravity)
    # The solver derives its initial p_rgh from p, so p must start hydrostatic.
    write(root / "constant/fluid/hRef", {"dimensions": "[0 1 0 0 0 0 0]", "value": 0.5},
          "uniformDimensionedScalarField")
    write_thermal_fields(root, cold, cold + 1, np.repeat(gravity * (0.5 - side.centres()), n))
    write_field(root / "0/fluid/U", (0, 0, 0), {"rest": NO_SLIP})
    write_field(root / "0/fluid/p_rgh", 0, {"rest": {**fixed(0), "type": "fixedFluxPressure"}})

    result = run(root, "chtMultiRegionFoam")
    final = snapshots(root)[-1]
    fluid, solid = (read_field(final / r / "T").reshape(n, -1) - cold for r in ("fluid", "solid"))
    face_f, face_s = (read_field(final / r / "T", "interface") - cold for r in ("fluid", "solid"))
    middle = float(midline(face_s))
    x = [i / 20 for i in range(1, 24)]
    theta = (sample(x[:20], side, midline(fluid), (0, middle))
             + sample(x[20:], wall, midline(solid), (middle, 1)))
    return {
        **result, "cells": cells, "variant": args.case, "time": float(final.name),
        "dt": args.dt, "ddt": args.ddt, "outer_correctors": outer,
        "x": x, "theta": theta, "theta_centre": theta[9], "theta_interface": theta[19],
        "heat_flow_fluid_side": np.mean(face_f - fluid[:, -1]) / (side.centres()[0]),
        "heat_flow_solid_side": k_s * np.mean(solid[:, 0] - face_s) / (wall.centres()[0] - 1),
        "interface_theta_jump": np.abs(face_f - face_s).max(),
    }
