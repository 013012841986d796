"""A model of one step on 1,000 ranks, from what can be counted on a few."""

import math
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from tests.verification.pages import table
from tests.verification.runs import COMMAND, Result, using
from tests.verification.trials import Figure

from .machine import one_core
from .scale import Findings, cube

# Assumed for the model, as typical of InfiniBand.
LATENCY, BANDWIDTH = 2e-6, 10e9  # Seconds a message; bytes a second.
MODELLED_RANKS = 1000

SIDE = 30  # Cells across one rank's fluid.
EARLY, LATE = 2, 6  # Steps. What a run adds between them is free of set-up and output.
# The runs on 27 ranks have the default solver. Those on fewer are given what it picks there.
AS_AT_SCALE = "linear_solver.type=trilinos"


@dataclass
class Counts:
    messages: float
    size: float
    collectives: float
    iterations: float

    def seconds(self, ranks: int) -> float:
        return (LATENCY * (self.messages + 2 * math.log2(ranks) * self.collectives) +
                self.size / BANDWIDTH)


def linear_iterations(result: Result) -> float:
    """Each region's count for as much as it has of the cells."""
    summary = result.summary
    return sum(count * summary["regions"][name]["cells"] / summary["cells"]
               for name, count in summary["linear_iterations"].items())


def read_monitor(path: Path) -> tuple[int, int, int]:
    """Messages, bytes and collective calls, from one rank's file of Open MPI's monitor. Its lines
    E are the program's messages, and I those that carry out the collective calls."""
    rows = [line.split("\t") for line in path.read_text().splitlines()]

    def total(kinds: tuple[str, ...], column: int) -> int:
        return sum(int(row[column].split()[0]) for row in rows if row[0] in kinds)

    return total(("E",), 4), total(("E", "I"), 3), total(("O2A", "A2O", "A2A"), 3)


def side_for(ranks: int) -> int:
    return SIDE * round(ranks ** (1 / 3))


def count(ranks: int, steps: int, solver: str) -> Counts:
    """The most on any rank. MPI itself counts, so nothing that Trilinos sends is missed."""
    with tempfile.TemporaryDirectory() as folder, using(COMMAND, {
            "OMPI_MCA_pml": "ob1,monitoring", "OMPI_MCA_pml_monitoring_enable": "2",
            "OMPI_MCA_pml_monitoring_enable_output": "3", "OMPI_MCA_mpi_yield_when_idle": "1",
            "OMPI_MCA_pml_monitoring_filename": f"{folder}/rank"}):
        result = cube(side_for(ranks), solver, ranks=ranks, steps=steps)
        monitored = [read_monitor(Path(folder, f"rank.{rank}.prof")) for rank in range(ranks)]
    messages, size, collectives = (max(rank[n] for rank in monitored) for n in range(3))
    return Counts(messages, size, collectives, linear_iterations(result))


def a_step(early: Counts, late: Counts) -> Counts:
    return Counts(*((after - before) / (LATE - EARLY)
                    for before, after in zip(vars(early).values(), vars(late).values())))


def alone(side: int, repeats: int) -> tuple[float, float]:
    """The seconds and the linear iterations of a step on one rank."""
    def seconds(result: Result) -> float:
        return sum(result.summary["timing"][part] for part in ("flow", "heat", "other"))

    with one_core():
        pairs = [[cube(side, AS_AT_SCALE, steps=steps) for steps in (EARLY, LATE)]
                 for _ in range(repeats)]
    early, late = pairs[0]
    return (median(seconds(b) - seconds(a) for a, b in pairs) / (LATE - EARLY),
            (linear_iterations(late) - linear_iterations(early)) / (LATE - EARLY))


def cluster() -> Findings:
    """Messages are counted with the same cells on each rank, which needs no core for each."""
    work, fewest = alone(SIDE, 5)
    counted = {1: (Counts(0, 0, 0, fewest), fewest)}
    for ranks, solver in (8, AS_AT_SCALE), (27, "linear_solver.type=automatic"):
        early, late = (count(ranks, steps, solver) for steps in (EARLY, LATE))
        counted[ranks] = a_step(early, late), alone(side_for(ranks), 1)[1]
    counted[MODELLED_RANKS] = counted[27]
    rows = []
    for ranks, (counts, on_one_rank) in counted.items():
        own, traffic = work * counts.iterations / fewest, counts.seconds(ranks)
        same_mesh, same_share = (100 * work * needed / fewest / (own + traffic)
                                 for needed in (on_one_rank, fewest))
        rows.append([f"{ranks:,}" + (", assumed" if ranks == MODELLED_RANKS else ", counted"),
                     f"{counts.iterations:.0f} ({on_one_rank:.0f})", f"{counts.messages:,.0f}",
                     f"{counts.size / 1e6:.0f}", f"{counts.collectives:,.0f}", f"{1e3 * own:.0f}",
                     f"{1e3 * traffic:.0f}", f"{same_mesh:.0f} %", f"{same_share:.0f} %"])
    heading = ["Ranks", "Linear iterations (on one rank)", "Messages", "MB", "Collective calls",
               "Work, ms", "Traffic, ms", "Efficiency", "Against the coarse mesh"]
    return Findings(table(heading, rows), [
        Figure("Efficiency at 1,000 ranks, %", same_mesh, 60, at_least=True)])
