"""The engineering examples must balance their heat, with default settings."""

from .runs import Result, run
from .trials import Figures, Trial, deviation


def carried_off(result: Result, region: str, ends: tuple[str, str] = ("xmin", "xmax")) -> float:
    return -sum(result.boundary(region, name)["heat_flow"] for name in ends)


def heat_sink(n: int, ranks: int) -> Figures:
    result = run("heat-sink", ranks=ranks, n=n, power=5)
    yield deviation("Watts in the air", carried_off(result, "air"), 5, 1e-3)


def cold_plate(n: int) -> Figures:
    result = run("cold-plate", n=n, power=20)
    yield deviation("Watts in the water", carried_off(result, "water", ("inlet", "outlet")), 20,
                    1e-3)


def exchanger(n: int) -> Figures:
    result = run("exchanger", n=n)
    yield deviation("Gained and lost", carried_off(result, "cold"), -carried_off(result, "hot"),
                    1e-3)


def tube() -> Figures:
    result = run("tube")
    yield deviation("In the air and through the bore",
                    carried_off(result, "air", ("inlet", "outlet")),
                    result.boundary("tube", "bore")["heat_flow"], 1e-3)


ASSEMBLIES = [
    Trial("Heat sink, 1 rank", heat_sink, (8, 1)),
    Trial("Heat sink, 2 ranks", heat_sink, (8, 2)),
    Trial("Heat sink, coarse, 2 ranks", heat_sink, (4, 2), quick=True),
    Trial("Cold plate", cold_plate, (12,)),
    Trial("Cold plate, coarse", cold_plate, (4,), quick=True),
    Trial("Exchanger", exchanger, (20,), quick=True),
    Trial("Tube", tube, quick=True),
]
