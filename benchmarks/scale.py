"""How cost grows with cells and with ranks, on natural convection in a cube beside a wall."""

import math
from dataclasses import dataclass

from tests.verification.pages import table
from tests.verification.runs import Result, run
from tests.verification.trials import Figure

from .machine import one_core

SMALL, LARGE = 55, 120  # Cells across the fluid, for 200,000 and 2 million in all.
STEP, STEPS = 2e-4, 20
MULTIGRID = "linear_solver.type=aggregation"

# Assumed for the model, as typical of InfiniBand.
LATENCY, BANDWIDTH = 2e-6, 10e9  # Seconds a message; bytes a second.
MODELLED_RANKS = 1000


@dataclass
class Findings:
    text: str
    figures: list[Figure]


def cube(n: int, *settings: str, ranks: int = 1, steps: int = STEPS) -> Result:
    return run("natural-convection", "mesh.z={points: [0, 1], cells: [n]}", "gravity=[0, -1, 0]",
               f"time={{end: {steps * STEP:g}, step: {STEP}}}",
               "output={probes: {centre: [0.5, 0.5, 0.5]}}", *settings, ranks=ranks, n=n)


def seconds_a_step(result: Result) -> float:
    timing = result.summary["timing"]
    return (timing["flow"] + timing["heat"] + timing["other"]) / result.summary["steps"]


def seconds_a_cell_and_step(result: Result) -> float:
    return seconds_a_step(result) / result.summary["cells"]


def iterations_a_step(result: Result) -> float:
    return result.summary["coupling"]["iterations"] / result.summary["steps"]


def bytes_a_cell(result: Result) -> float:
    return result.summary["peak_memory"] / result.summary["cells"]


def wall_heat(result: Result) -> float:
    return result.summary["interfaces"]["air/wall"]["heat_flow"]


def growth() -> Findings:
    with one_core():
        small, large = cube(SMALL), cube(LARGE)
    shared = cube(LARGE, ranks=2)
    runs = (small, large, shared)
    rows = [[f"{r.summary['cells']:,}", str(r.summary["ranks"]), f"{r.wall_seconds:.1f}",
             f"{1e9 * seconds_a_cell_and_step(r):.0f}", f"{iterations_a_step(r):.1f}",
             f"{bytes_a_cell(r):.0f}"] for r in runs]
    heading = ["Cells", "Ranks", "Whole run, s", "A cell and step, ns", "Coupler iterations a step",
               "Bytes a cell"]
    return Findings(table(heading, rows), [
        Figure("Memory at 2 million cells, kB a cell", bytes_a_cell(large) / 1000, 1.5),
        Figure("Growth of the time a cell and step",
               seconds_a_cell_and_step(large) / seconds_a_cell_and_step(small), 1.5),
        Figure("Growth of the coupler's iterations",
               iterations_a_step(large) / iterations_a_step(small), 1.5),
        Figure("Speed-up on 2 ranks, whole run", large.wall_seconds / shared.wall_seconds, 1.6,
               at_least=True),
        Figure("Interface heat flow, 2 ranks against 1",
               abs(wall_heat(shared) / wall_heat(large) - 1), 1e-6),
        Figure("Largest energy imbalance", max(abs(r.summary["energy_imbalance"]) for r in runs),
               1e-6),
    ])


def cluster() -> Findings:
    """Messages are counted with the same cells on each rank, which needs no core for each.

    Multigrid is asked for, since a run with more ranks than layers of cells would get it.
    """
    with one_core():
        alone = cube(30, MULTIGRID, steps=3)
    counted = {}
    for ranks, n in ((8, 60), (27, 90)):
        summary = cube(n, MULTIGRID, ranks=ranks, steps=3).summary
        counted[ranks] = [summary["messages"][key] / summary["steps"]
                          for key in ("count", "bytes", "reductions")]
    counted[MODELLED_RANKS] = [max(counts) for counts in zip(*counted.values())]
    rows, work = [], seconds_a_step(alone)
    for ranks, (messages, size, reductions) in counted.items():
        talk = LATENCY * (messages + 2 * math.log2(ranks) * reductions) + size / BANDWIDTH
        rows.append([f"{ranks:,}" + (", assumed" if ranks == MODELLED_RANKS else ", counted"),
                     f"{ranks * alone.summary['cells']:,}", f"{messages:,.0f}",
                     f"{size / 1e6:.1f}", f"{reductions:,.0f}", f"{1e3 * work:.1f}",
                     f"{1e3 * talk:.1f}", f"{100 * work / (work + talk):.0f} %"])
    return Findings(table(["Ranks", "Cells", "Messages", "MB", "Reductions", "Work, ms",
                           "Modelled traffic, ms", "Modelled efficiency"], rows), [])


STUDIES = {"growth": growth, "cluster": cluster}
