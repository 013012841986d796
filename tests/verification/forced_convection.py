"""Steady forced convection: a plate, a cylinder, a square duct and a step."""

import math

import numpy as np

from .runs import CASES, ROOT, Array, Result, Table, meshed, read_table, reference, run
from .trials import Figure, Figures, Skipped, Trial, deviation, largest_difference

# Its digitisers' licence keeps this table out of the repository.
VYNNYCKY = ROOT.parent / "shared/reference/vynnycky1998.csv"


def plate_profile(result: Result, places: Array) -> Array:
    """The relative temperature of the interface, at distances from the leading edge."""
    return (result.along("interface", "x", "temperature", 0.5 + places) - 300) / 10


def rows_for(table: Table, ratio: float, prandtl: float) -> Table:
    chosen = (table["k"] == ratio) & (table["Pr"] == prandtl)
    return {name: column[chosen] for name, column in table.items()}


def plate(ratio: float, prandtl: float) -> Figures:
    result = run("heated-plate", ratio=ratio, prandtl=prandtl)
    yield Figure("Energy imbalance", abs(result.summary["energy_imbalance"]), 1e-3)
    peer = rows_for(reference("heated_plate_openfoam"), ratio, prandtl)
    if peer["x"].size == 0:  # Neither table has k = 2.
        return
    yield Figure("Against OpenFOAM",
                 largest_difference(plate_profile(result, peer["x"]), peer["T_rel"]), 0.005)
    if not VYNNYCKY.exists():
        raise Skipped("Vynnycky's curves are not beside the checkout")
    curve = rows_for(read_table(VYNNYCKY), ratio, prandtl)
    far = curve["x"] >= 0.2
    yield Figure("Against Vynnycky, x ≥ 0.2", largest_difference(
        plate_profile(result, curve["x"][far]), curve["theta"][far]), 0.03)


def cylinder() -> Figures:
    with meshed(CASES / "cylinder.geo", 0.3) as mesh:
        result = run(CASES / "cylinder.yaml", f"mesh.file={mesh}")
    table, probes = reference("schaefer_turek_2d1"), result.summary["probes"]
    drag = result.boundary("fluid", "cylinder")["force"][0] / (0.5 * 0.2**2 * 0.1)
    yield deviation("Drag coefficient", drag, table["Cd"][0], 0.01)
    yield deviation("Pressure drop", probes["front"]["pressure"] - probes["back"]["pressure"],
                    table["dp"][0], 0.01)


def duct() -> Figures:
    """Once developed, pressure falls linearly and temperature as exp(-4 Nu x / Pe)."""
    reynolds, peclet, start, end = 20, 100, 15, 20
    result = run(CASES / "duct.yaml", reynolds=reynolds, peclet=peclet)
    p, t = (result.along("axis", "x", name, np.array([start, end]))
            for name in ("pressure", "temperature"))
    table = reference("shah_london_ducts")
    square = table["aspect"] == 1
    yield deviation("f Re", (p[0] - p[1]) / (end - start) / 2 * reynolds,
                    table["fRe"][square][0], 0.01)
    yield deviation("Nu", math.log(t[0] / t[1]) / (end - start) * peclet / 4,
                    table["Nu_T"][square][0], 0.01)


def reversals(result: Result, wall: str) -> Array:
    """Where the shear changes sign. The solver takes it in proportion to the first cell's speed."""
    x, shear = (result.tables[wall][column] for column in ("x", "velocity_x"))
    i = np.flatnonzero((shear[:-1] * shear[1:] < 0) & (x[1:] > 1))  # Past the corner's own eddy.
    return x[i] + (x[i + 1] - x[i]) * shear[i] / (shear[i] - shear[i + 1])


def step() -> Figures:
    result, table = run(CASES / "step.yaml"), reference("gartling1990_step")
    found = [*reversals(result, "floor"), *reversals(result, "roof")]
    columns = {"Reattachment on the floor": "x_reattach_lower",
               "Separation from the roof": "x_separate_upper",
               "Reattachment on the roof": "x_reattach_upper"}
    if len(found) != len(columns):
        found = [math.nan] * len(columns)
    for (name, column), place in zip(columns.items(), found):
        yield deviation(name, place, table[column][0], 0.02)


HEATED_PLATE = [Trial(f"k = {ratio}, Pr = {prandtl}", plate, (ratio, prandtl))
                for prandtl in (0.01, 100) for ratio in (1, 2, 5, 20)]
CYLINDER = [Trial("Re = 20, on triangles", cylinder)]
DUCT = [Trial("Wall at one temperature", duct)]
STEP = [Trial("Re = 800", step)]
