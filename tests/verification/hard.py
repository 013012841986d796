"""What the studies of awkward cases share."""

import math
import tempfile
from pathlib import Path
from typing import Any

from .ordinary.generator import generate
from .ordinary.runner import run_case
from .runs import CASES, Result, meshed, run
from .trials import Figure, Figures


def run_hard(name: str, /, *settings: str, scale: float = 1, **parameters: Any) -> Result:
    """Run a case of cases/hard. If it has a Gmsh script, its cell sizes are times `scale`."""
    case = CASES / "hard" / f"{name}.yaml"
    script = case.with_suffix(".geo")
    if not script.exists():
        return run(case, *settings, **parameters)
    with meshed(script, scale, 3 if "Physical Volume" in script.read_text() else 2) as mesh:
        return run(case, f"mesh.file={mesh}", *settings, **parameters)


def outside(result: Result, region: str, low: float, high: float = math.inf) -> Figure:
    """How far a region's temperature leaves a range, over its own span."""
    coldest, hottest = result.temperature(region, "min"), result.temperature(region)
    return Figure(f"Out of range in {region}, over the rise",
                  max(low - coldest, hottest - high, 0) / (hottest - coldest), 1e-3, percent=True)


def holds(name: str, truth: bool) -> Figure:
    return Figure(name, float(truth), 1, at_least=True)


def generated(seed: int, index: int) -> Figures:
    """One of the ordinary cases, under their judge."""
    with tempfile.TemporaryDirectory() as scratch:
        outcome = run_case(generate(seed, index), Path(scratch))
    yield Figure("Faults", len(outcome.verdict.faults), 0)
