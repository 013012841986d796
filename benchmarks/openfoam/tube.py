"""The tube in cross-flow, on the triangles of a Gmsh mesh, extruded to one layer of prisms."""

import argparse
import re
import subprocess
from pathlib import Path

import numpy as np

from .dictionary import Array, Entries, read_field, render
from .example import EXAMPLES, Example
from .forced_convection import solve_energy, solve_flow, write_energy_numerics
from .numerics import simplec
from .running import run, snapshots

LINE, TRIANGLE, QUADRILATERAL, PRISM = 1, 2, 3, 6  # Gmsh's element types


def section(text: str, name: str) -> list[list[str]]:
    body = text.split(f"${name}\n")[1].split(f"$End{name}")[0]
    return [line.split() for line in body.splitlines()[1:]]


def extrude(flat: str, scale: float) -> str:
    """Turn a 2D mesh into a 3D one of unit depth. Both are in Gmsh's format 2.2."""
    nodes = section(flat, "Nodes")
    shift = max(int(node[0]) for node in nodes)
    names = [[str(int(dimension) + 1), tag, '"fluid"' if name == '"air"' else name]
             for dimension, tag, name in section(flat, "PhysicalNames")]
    planes = 1 + max(int(name[1]) for name in names)
    elements = []
    for _, kind, _, group, _, *front in ([*map(int, row)] for row in section(flat, "Elements")):
        back = [node + shift for node in front]
        if kind == LINE:
            elements.append([QUADRILATERAL, 2, group, group, *front, *back[::-1]])
        else:
            elements.append([PRISM, 2, group, group, *front, *back])
            elements += [[TRIANGLE, 2, planes, planes, *face] for face in (front, back)]
    sections: Entries = {
        "PhysicalNames": [*names, [2, planes, '"planes"']],
        "Nodes": [[int(tag) + z * shift, float(x) * scale, float(y) * scale, z]
                  for z in (0, 1) for tag, x, y, _ in nodes],
        "Elements": [[i + 1, *element] for i, element in enumerate(elements)],
    }
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + "".join(
        f"${name}\n{len(rows)}\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)
        + f"$End{name}\n" for name, rows in sections.items())


def make_mesh(root: Path, file: Path, scale: float) -> int:
    subprocess.run(["gmsh", "-v", "1", file, "-save", "-format", "msh22", "-o", root / "flat.msh"],
                   check=True)
    flat = (root / "flat.msh").read_text()
    (root / "prisms.msh").write_text(extrude(flat, scale))
    run(root, "gmshToFoam", "prisms.msh")
    boundary = root / "constant/polyMesh/boundary"
    boundary.write_text(re.sub(r"(planes\s*\{\s*type\s+)patch", r"\1empty", boundary.read_text()))
    run(root, "renumberMesh", "-overwrite")
    return sum(int(row[1]) == TRIANGLE for row in section(flat, "Elements"))


def face_centres(root: Path, patch: str) -> Array:
    """The centres of the quadrilaterals on a patch of the mesh as it is before it is split."""
    mesh = root / "constant/polyMesh"
    found = re.search(rf"\b{patch}\s*\{{[^}}]*?nFaces\s+(\d+);\s*startFace\s+(\d+)",
                      (mesh / "boundary").read_text())
    assert found, f"the mesh has no patch called {patch}"
    points, faces = (re.findall(r"^\d*\((.+)\)$", (mesh / name).read_text(), re.M)
                     for name in ("points", "faces"))
    corners = [[points[int(i)].split() for i in face.split()]
               for face in faces[int(found[2]):][:int(found[1])]]
    return np.array(corners, dtype=float).mean(axis=1)


def tube(root: Path, args: argparse.Namespace) -> Entries:
    """The figure of merit is the mean heat flux through the bore."""
    example = Example("tube")
    regions = example.case["regions"]
    inlet, bore = regions["air"]["boundaries"]["inlet"], regions["tube"]["boundaries"]["bore"]
    cold = inlet["temperature"]
    film, water = bore["heat_transfer"]["coefficient"], bore["heat_transfer"]["ambient"]

    write_energy_numerics(root, example.solids, orthogonal=False)
    cells = make_mesh(root, args.mesh or EXAMPLES / "tube.msh", example.case["mesh"]["scale"])
    profile = [(example.number(inlet["velocity"][0], y=y), 0, 0)
               for y in face_centres(root, "inlet")[:, 1]]
    inflow = {"type": "fixedValue", "value": f"nonuniform List<vector> {render(profile)}"}
    example.write_regions(root, (example.parameters["speed"], 0, 0), inflow, cold, {"tube": {
        "bore": {"type": "externalWallHeatFluxTemperature", "mode": "coefficient",
                 "h": f"uniform {film}", "Ta": f"constant {water}",
                 "kappaMethod": "solidThermo", "value": f"uniform {cold}"}}})

    def flux(snapshot: Path) -> float:
        return film * float(water - read_field(snapshot / "tube/T", "bore").mean())

    def measure(snapshot: Path) -> Array:
        return np.log([flux(snapshot)])  # Differences of logarithms are relative errors.

    solution = simplec(args.relaxation or 0.95, args.residual or 1e-3)
    cost = solve_energy(root, solve_flow(root, solution, orthogonal=False), measure, args.end, 5)
    return {**cost, "cells": cells, "bore_flux": flux(snapshots(root)[-1])}
