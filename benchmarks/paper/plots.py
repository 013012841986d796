"""The paper's comparison plots, from our runs."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks.paper.tables import FULL, REDUCED, RELAXED, couplers
from tests.verification.cavity import GRIDS
from tests.verification.forced_convection import plate_profile, rows_for
from tests.verification.runs import reference, run

MARKS = {"linestyle": "none", "marker": "o", "markerfacecolor": "none", "markersize": 5}
RIVAL = {"linestyle": (0, (2, 4)), "color": "black", "linewidth": 1}


def diffusion(figure: Figure) -> None:
    """Case 2 at h = 1/80, in the cells below the interface."""
    errors, differences = figure.subplots(1, 2)
    last = "1 - 0.5 / n"
    row = f"output.lines.row={{from: [0.5 / n, {last}], to: [{last}, {last}], points: n}}"
    lines = {name: run("diffusion", couplers()[name], "coupler.tolerance=1e-9", row).tables["row"]
             for name in (RELAXED, FULL, REDUCED)}
    x, y = lines[FULL]["x"], lines[FULL]["y"]
    exact = 20 + x**2 - x * y - 3 * y**2
    errors.plot(x, lines[FULL]["temperature"] - exact, label="optimization")
    errors.plot(x, lines[RELAXED]["temperature"] - exact, label="Dirichlet-Neumann", **RIVAL)
    errors.set(title="Error beside the interface", xlabel="x")
    errors.legend()
    differences.plot(x, lines[REDUCED]["temperature"] - lines[FULL]["temperature"])
    differences.set(title="Reduced (5 modes) less full", xlabel="x")
    for axes in (errors, differences):
        axes.ticklabel_format(axis="y", scilimits=(0, 0))


def plate(figure: Figure) -> None:
    places = np.linspace(0.01, 0.99, 99)
    for axes, prandtl in zip(figure.subplots(1, 2), (0.01, 100)):
        settings = couplers(0.2 if prandtl < 1 else 0.05)
        for ratio in (1, 2, 5, 20):
            full, relaxed = (
                plate_profile(run("heated-plate", settings[name], ratio=ratio, prandtl=prandtl),
                              places) for name in (FULL, RELAXED))
            curve, = axes.plot(places, full, label=f"k = {ratio}")
            axes.plot(places, relaxed, **RIVAL)
            peer = rows_for(reference("heated_plate_openfoam"), ratio, prandtl)
            axes.plot(peer["x"], peer["T_rel"], color=curve.get_color(), **MARKS)
        axes.set(title=f"Pr = {prandtl}", xlabel="x from the leading edge", ylabel="$T_{rel}$")
    figure.legend(*axes.get_legend_handles_labels(), loc="center left", bbox_to_anchor=(1, 0.5))


def convection(figure: Figure) -> None:
    profile, history = figure.subplots(1, 2)
    table = reference("natural_convection")
    stations = [name for name in table if name.startswith("x=")]
    for index, case in enumerate((1, 2, 3)):
        result = run("natural-convection", couplers()[FULL], case=case)
        line, steps = result.tables["midline"], result.tables["history"]
        curve, = profile.plot(line["x"], line["temperature"] - 1, label=f"case {case}")
        profile.plot([float(name[2:]) for name in stations],
                     [table[name][index] for name in stations], color=curve.get_color(), **MARKS)
        history.plot(steps["time"], steps["centre.temperature"] - 1)
    profile.set(title="On y = 0.5 at t = 0.07", xlabel="x", ylabel="θ")
    profile.legend()
    history.set(title="At the centre", xlabel="t", ylabel="θ")


def cavity(figure: Figure) -> None:
    across, along, history = figure.subplots(1, 3)
    u, v = reference("ghia1982_u"), reference("ghia1982_v")
    for reynolds, (n, end) in GRIDS.items():
        result = run("cavity", f"time.end={end}", reynolds=reynolds, n=n)
        vertical, horizontal = result.tables["vertical"], result.tables["horizontal"]
        curve, = across.plot(vertical["velocity_x"], vertical["y"], label=f"Re = {reynolds}")
        across.plot(u[f"u_Re{reynolds}"], u["y"], color=curve.get_color(), **MARKS)
        sound = (v["exclude_Re400"] == 0) | (reynolds != 400)
        along.plot(horizontal["x"], horizontal["velocity_y"])
        along.plot(v["x"][sound], v[f"v_Re{reynolds}"][sound], color=curve.get_color(), **MARKS)
        simple = run("cavity", "regions.fluid.flow.type=simple", "time.end=10", reynolds=reynolds,
                     n=n)
        for steps, style in ((result.tables["history"], {}), (simple.tables["history"], RIVAL)):
            history.plot(steps["time"], steps["centre.velocity_x"], **style)
    across.set(title="On x = 0.5", xlabel="u", ylabel="y")
    across.legend()
    along.set(title="On y = 0.5", xlabel="x", ylabel="v")
    history.set(title="At the centre", xlabel="t", ylabel="u", xlim=(0, 10))


PLOTS = {"diffusion": diffusion, "plate": plate, "convection": convection, "cavity": cavity}


def save(part: str, path: Path) -> None:
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    PLOTS[part](figure)
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, dpi=90, bbox_inches="tight")
