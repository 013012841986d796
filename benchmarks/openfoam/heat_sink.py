"""The finned heat sink, on the mesh of apps/examples/heat-sink.yaml."""

import argparse
import itertools
import math
from pathlib import Path
from typing import Any

import numpy as np

from .dictionary import Array, Entries, fixed, read_field, write
from .example import Example
from .forced_convection import solve_energy, solve_flow, write_energy_numerics
from .numerics import simplec
from .physics import coupled
from .running import run, snapshots

HEXAHEDRON = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]


def region_at(regions: Entries, point: list[float]) -> str | None:
    """The last region painted over a point."""
    for name, boxes in reversed(regions.items()):
        for box in boxes if isinstance(boxes, list) else [boxes]:
            if all(low < point["xyz".index(axis)] < high for axis, (low, high) in box.items()):
                return "fluid" if name == "air" else name
    return None


def make_mesh(root: Path, example: Example) -> int:
    """Mesh one block for each box of the tensor grid, and return the cell count."""
    mesh = example.case["mesh"]
    axes = [mesh[name] for name in "xyz"]
    shape = [len(axis["points"]) for axis in axes]
    vertex = np.arange(math.prod(shape)).reshape(shape)
    blocks: list[Any] = []
    ends: Entries = {"inlet": [], "outlet": []}
    total = 0
    for index in itertools.product(*(range(size - 1) for size in shape)):
        spans = list(zip(axes, index))
        region = region_at(mesh["regions"], [sum(a["points"][i:i + 2]) / 2 for a, i in spans])
        if region is None:
            continue
        corners = [vertex[tuple(np.add(index, corner))] for corner in HEXAHEDRON]
        cells = [round(example.number(a["cells"][i])) for a, i in spans]
        grading = [example.number(a["grading"][i]) if "grading" in a else 1 for a, i in spans]
        blocks += ["hex", corners, region, cells, "simpleGrading", grading]
        total += math.prod(cells)
        if index[0] == 0:
            ends["inlet"].append([corners[i] for i in (0, 4, 7, 3)])
        if index[0] == shape[0] - 2:
            ends["outlet"].append([corners[i] for i in (1, 2, 6, 5)])
    write(root / "system/blockMeshDict", {
        "vertices": list(itertools.product(*(axis["points"] for axis in axes))), "blocks": blocks,
        "boundary": [item for name, faces in ends.items()
                     for item in (name, {"type": "patch", "faces": faces})],
        "defaultPatch": {"name": "walls", "type": "wall"},
    })
    run(root, "blockMesh")
    run(root, "renumberMesh", "-overwrite")
    return total


def heat_sink(root: Path, args: argparse.Namespace) -> Entries:
    """The figure of merit is the rise of the chip's hottest cell over the inlet."""
    example = Example("heat-sink", n=args.n or 12)
    inlet = example.case["regions"]["air"]["boundaries"]["xmin"]
    cold, inflow = inlet["temperature"], [example.number(u) for u in inlet["velocity"]]
    resistance = example.number(example.case["interfaces"][0]["contact_resistance"])
    paste = {**coupled("chip", cold), "thicknessLayers": [resistance], "kappaLayers": [1]}

    write_energy_numerics(root, example.solids, "GAMG")
    cells = make_mesh(root, example)
    example.write_regions(root, inflow, fixed(inflow), cold,
                          {"chip": {"chip_to_sink": paste}, "sink": {"sink_to_chip": paste}})
    write(root / "constant/chip/fvOptions", {"power": {
        "type": "scalarSemiImplicitSource", "selectionMode": "all", "volumeMode": "absolute",
        "injectionRateSuSp": {"h": (example.parameters["power"], 0)}}})

    def rise(snapshot: Path) -> float:
        return float(read_field(snapshot / "chip/T").max() - cold)

    def measure(snapshot: Path) -> Array:
        return np.log([rise(snapshot)])  # Differences of logarithms are relative errors.

    flow = solve_flow(root, simplec(args.relaxation or 0.9, args.residual or 1e-3))
    cost = solve_energy(root, flow, measure, args.end)
    return {**cost, "cells": cells, "chip_rise": rise(snapshots(root)[-1])}
