"""How cost grows with cells and with ranks, on natural convection in a cube beside a wall."""

from dataclasses import dataclass

from tests.verification.pages import table
from tests.verification.runs import Result, run
from tests.verification.trials import Figure

from .machine import one_core

SMALL, LARGE = 55, 120  # Cells across the fluid, for 200,000 and 2 million in all.
STEP, STEPS = 2e-4, 20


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
