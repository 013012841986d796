"""A trial makes one or more runs, and yields figures that must each meet a bound."""

from dataclasses import dataclass
from typing import Any, Callable, Iterator

import numpy as np


@dataclass
class Figure:
    name: str
    value: float
    bound: float
    at_least: bool = False
    percent: bool = False

    @property
    def met(self) -> bool:
        """A value that is not a number meets no bound."""
        return self.value >= self.bound if self.at_least else self.value <= self.bound

    def spell(self, number: float) -> str:
        if self.percent:
            return f"{100 * number:.2g} %"
        if 1000 <= abs(number) < 1e6:
            return f"{number:,.0f}"
        return f"{number:.3g}" if abs(number) >= 1 else f"{number:.2g}"

    @property
    def measured(self) -> str:
        return self.spell(self.value)

    @property
    def limit(self) -> str:
        return f"{'≥' if self.at_least else '≤'} {self.spell(self.bound)}"


Figures = Iterator[Figure]


class Skipped(Exception):
    """What the rest of a trial needs is not on this machine."""


@dataclass
class Trial:
    name: str
    function: Callable[..., Figures]
    arguments: tuple[Any, ...] = ()
    quick: bool = False  # It takes a second or two, and is among the tests.

    def figures(self) -> Figures:
        return self.function(*self.arguments)


def deviation(name: str, value: float, exact: float, bound: float) -> Figure:
    return Figure(f"{name}: {value:.5g} against {exact:.5g}", abs(value / exact - 1), bound,
                  percent=True)


def largest_difference(values: Any, others: Any) -> float:
    return float(np.abs(np.subtract(values, others)).max())
