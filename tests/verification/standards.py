"""The conduction benchmarks of ISO 10211 and of NAFEMS."""

from .runs import CASES, Result, reference_rows, run
from .trials import Figure, Figures, Trial, deviation, largest_difference

Row = dict[str, str]


def targets(case: int, quantity: str) -> list[Row]:
    return [row for row in reference_rows("iso10211")
            if row["case"] == str(case) and row["quantity"].startswith(quantity)]


def target(case: int, quantity: str) -> float:
    [row] = targets(case, quantity)
    return float(row["value"])


def run_at_points(case: int) -> tuple[Result, Figure]:
    """The run of a case, and its temperatures' largest error at the points that it lists."""
    rows = targets(case, "T")
    probes = (f"output.probes.p{i}=[{', '.join(row[axis] for axis in 'xyz' if row[axis])}]"
              for i, row in enumerate(rows))
    result = run(CASES / f"iso10211-{case}.yaml", *probes)
    found = [result.summary["probes"][f"p{i}"]["temperature"] for i in range(len(rows))]
    error = largest_difference(found, [float(row["value"]) for row in rows])
    return result, Figure(f"Largest error at {len(rows)} points, K", error, 0.1)


def heat_through(result: Result, boundary: str) -> float:
    return sum(region["boundaries"][boundary]["heat_flow"]
               for region in result.summary["regions"].values() if boundary in region["boundaries"])


def difference(name: str, unit: str, value: float, exact: float, bound: float) -> Figure:
    return Figure(f"{name}: {value:.5g} against {exact:g}, {unit}", abs(value - exact), bound)


def column() -> Figures:
    yield run_at_points(1)[1]


def roof() -> Figures:
    result, temperatures = run_at_points(2)
    yield temperatures
    yield difference("Heat flow", "W/m", heat_through(result, "inside"), target(2, "heat"), 0.1)


def balcony() -> Figures:
    result, temperatures = run_at_points(3)
    yield temperatures
    for name, room, way in (("From the lower room", "alpha", "in"),
                            ("From the upper room", "beta", "in"),
                            ("To the outside", "gamma", "out")):
        inwards = heat_through(result, room)
        yield deviation(name, inwards if way == "in" else -inwards,
                        target(3, f"heat_{way}_{room}"), 0.01)


def iron_bar() -> Figures:
    result = run(CASES / "iso10211-4.yaml")
    yield difference("Warmest point outside", "K",
                     result.boundary("bar", "outside")["max_temperature"], target(4, "T"), 0.005)
    yield deviation("Heat flow", 4 * heat_through(result, "inside"), target(4, "heat"), 0.01)


def nafems(test: str) -> Figures:
    [row] = [row for row in reference_rows("nafems_thermal") if row["test"] == test]
    found = run(CASES / f"nafems-{test.lower()}.yaml").summary["probes"]["target"]["temperature"]
    yield difference("Temperature", "K", found, float(row["converged"]), 0.05)


ISO_10211 = [Trial("Case 1, a column", column, quick=True),
             Trial("Case 2, a roof", roof, quick=True),
             Trial("Case 3, a balcony", balcony),
             Trial("Case 4, an iron bar", iron_bar, quick=True)]
NAFEMS = [Trial(f"{test}, {subject}", nafems, (test,), quick=True)
          for test, subject in (("T2", "radiation"), ("T3", "in time"), ("T4", "convection"))]
