"""What each coupler costs on the paper's cases."""

from dataclasses import dataclass
from typing import Any

from tests.verification.pages import table
from tests.verification.runs import RunFailed, run

RELAXED, IQN, FULL, REDUCED, KRYLOV = "Relaxed", "IQN-ILS", "Full", "Reduced", "Krylov"

# The paper's iterations for Dirichlet-Neumann, optimization and reduced, by case and 1 / h.
PRINTED = {
    1: {20: "fails, 25, 25", 40: "fails, 26, 27", 80: "fails, 27, 27"},
    2: {20: "34, 15, 15", 40: "34, 16, 16", 80: "34, 16, 16"},
    3: {20: "32, 1, 1", 40: "32, 1, 1", 80: "32, 1, 1"},
}


def couplers(relaxation: float = 0.2) -> dict[str, str]:
    """The setting for each column, all at the paper's tolerance."""
    sections = {
        RELAXED: f"dirichlet-neumann, acceleration: none, relaxation: {relaxation}",
        "Aitken": "dirichlet-neumann, acceleration: aitken",
        IQN: "dirichlet-neumann, acceleration: iqn-ils",
        FULL: "optimization",
        REDUCED: "reduced-optimization, modes: 5",
        KRYLOV: "krylov-optimization",
    }
    return {name: f"coupler={{type: {section}, tolerance: 1e-6, max_iterations: 2000}}"
            for name, section in sections.items()}


@dataclass
class Cost:
    iterations: int
    solves: int
    seconds: float

    def __str__(self) -> str:
        return f"{self.iterations} / {self.solves} / {1000 * self.seconds:.1f}"


Costs = dict[str, Cost | None]  # None for a coupler that does not converge.


def measure(example: str, setting: str, repeats: int, **parameters: Any) -> Cost | None:
    try:
        results = [run(example, setting, **parameters) for _ in range(repeats)]
    except RunFailed as failure:
        if failure.status == 3:
            return None
        raise
    # The summary's times are by the clock, so take out the share in which the process waited.
    seconds = min(result.summary["timing"]["heat"] * result.cpu_seconds / result.wall_seconds
                  for result in results)
    coupling = results[0].summary["coupling"]
    return Cost(coupling["iterations"], coupling["subdomain_solves"], seconds)


def compare(example: str, repeats: int, relaxation: float = 0.2, **parameters: Any) -> Costs:
    return {name: measure(example, setting, repeats, **parameters)
            for name, setting in couplers(relaxation).items()}


def cells(costs: Costs) -> list[str]:
    return [str(cost or "fails") for cost in costs.values()]


def speed_up(rows: list[Costs], ours: str, rival: str) -> str:
    pairs = [(row[rival], row[ours]) for row in rows]
    ratios = [slow.seconds / fast.seconds for slow, fast in pairs if slow and fast]
    return f"{min(ratios):.2g} to {max(ratios):.2g}" if ratios else "no run converged"


def diffusion(repeats: int) -> str:
    rows = [[str(case), str(n), printed, *cells(compare("diffusion", repeats, case=case, n=n))]
            for case, grids in PRINTED.items() for n, printed in grids.items()]
    return table(["Case", "1 / h", "Paper", *couplers()], rows)


def plate(repeats: int) -> str:
    rows, gains = [], []
    for prandtl, relaxation, printed in ((0.01, 0.2, "12 to 22"), (100, 0.05, "more")):
        costs = {ratio: compare("heated-plate", repeats, relaxation, ratio=ratio, prandtl=prandtl)
                 for ratio in (1, 2, 5, 20)}
        rows += [[str(prandtl), str(ratio), *cells(row)] for ratio, row in costs.items()]
        gains += [[str(prandtl), rival, printed if rival == RELAXED else "",
                   *(speed_up(list(costs.values()), ours, rival)
                     for ours in (FULL, REDUCED, KRYLOV))] for rival in (RELAXED, IQN)]
    return "\n\n".join([table(["Pr", "k", *couplers()], rows),
                        table(["Pr", "Times faster than", "Paper", FULL, REDUCED, KRYLOV], gains)])


def convection(repeats: int) -> str:
    return table(["Case", *couplers()],
                 [[str(case), *cells(compare("natural-convection", repeats, case=case))]
                  for case in (1, 2, 3)])


TABLES = {"diffusion": diffusion, "plate": plate, "convection": convection}
