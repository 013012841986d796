"""Running the heatseam command, and reading its results and the reference tables."""

import csv
import json
import os
import subprocess
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator
from unittest import mock

import numpy as np
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
EXAMPLES = ROOT / "apps/examples"
CASES = HERE / "cases"
COMMAND = Path(os.environ.get("HEATSEAM", ROOT / "build/bin/heatseam"))
MPI_ENVIRONMENT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
SOLVER_VARIABLE = "HEATSEAM_VERIFY_SOLVER"

Array = NDArray[np.float64]
Table = dict[str, Array]


class RunFailed(Exception):
    def __init__(self, command: list[str], status: int, message: str) -> None:
        super().__init__(f"exit status {status} from: {' '.join(command)}\n{message.strip()}")
        self.status, self.message = status, message


@dataclass
class Result:
    summary: dict[str, Any]
    tables: dict[str, Table]  # The history and each line, by name.
    wall_seconds: float
    cpu_seconds: float
    peak_bytes: int  # Of the largest process.

    def boundary(self, region: str, name: str) -> dict[str, Any]:
        return self.summary["regions"][region]["boundaries"][name]

    def temperature(self, region: str, which: str = "max") -> float:
        return self.summary["regions"][region]["temperature"][which]

    def warns(self, text: str) -> bool:
        return any(text in warning for warning in self.summary["warnings"])

    def along(self, line: str, axis: str, column: str, places: Any) -> Array:
        table = self.tables[line]
        return np.interp(places, table[axis], table[column])


def read_table(path: Path) -> Table:
    """The columns of a CSV file. Comments are skipped, and what is no number becomes NaN."""
    def number(text: str) -> float:
        try:
            return float(text)
        except ValueError:
            return np.nan

    names, *rows = csv.reader(
        line for line in path.read_text().splitlines() if not line.startswith("#"))
    return {name: np.array([number(row[i]) for row in rows]) for i, name in enumerate(names)}


def reference(name: str) -> Table:
    return read_table(HERE / "reference" / f"{name}.csv")


def reference_rows(name: str) -> list[dict[str, str]]:
    """For a table that has words as well as numbers."""
    lines = (HERE / "reference" / f"{name}.csv").read_text().splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def common_settings() -> list[str]:
    """What `./dev verify --linear-solver` sets in every run."""
    solver = os.environ.get(SOLVER_VARIABLE)
    return [f"linear_solver={{type: {solver}}}"] if solver else []


def has_trilinos() -> bool:
    return "with Trilinos" in subprocess.check_output([COMMAND, "--version"], text=True)


def on_ranks(ranks: int, *options: str) -> list[str]:
    """What goes before a command to run it on so many ranks. `options` are mpirun's."""
    return ["mpirun", *options, "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []


@contextmanager
def using(command: Path, environment: dict[str, str]) -> Iterator[None]:
    """Within it, runs take another build's command, and more variables in their environment."""
    with mock.patch.dict(os.environ, environment, HEATSEAM=str(command)):
        yield


def run(case: str | Path, /, *settings: str, ranks: int = 1, **parameters: Any) -> Result:
    """Run a case file, or an example by name. Each setting is KEY=VALUE."""
    file = case if isinstance(case, Path) else EXAMPLES / f"{case}.yaml"
    command = [os.environ.get("HEATSEAM", str(COMMAND)), "run", str(file)]
    for setting in (*common_settings(),
                    *(f"parameters.{key}={value}" for key, value in parameters.items()), *settings):
        command += ["--set", setting]
    command = [*on_ranks(ranks), *command]
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile("w+") as log:
        folder = Path(scratch) / "results"
        start = time.perf_counter()
        child = subprocess.Popen([*command, "--quiet", "--output", str(folder)], stdout=log,
                                 stderr=log, env={**os.environ, **MPI_ENVIRONMENT})
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            log.seek(0)
            raise RunFailed(command, child.returncode, log.read())
        return Result(json.loads((folder / "summary.json").read_text()),
                      {path.stem: read_table(path) for path in folder.glob("*.csv")},
                      wall, usage.ru_utime + usage.ru_stime, 1024 * usage.ru_maxrss)


@contextmanager
def meshed(geometry: Path, scale: float = 1, dimension: int = 2) -> Iterator[Path]:
    """A mesh of a Gmsh script, with its cell sizes multiplied by `scale`."""
    with tempfile.TemporaryDirectory() as scratch:
        mesh = Path(scratch) / "mesh.msh"
        subprocess.run(["gmsh", "-v", "1", f"-{dimension}", geometry, "-clscale", str(scale),
                        "-o", mesh], check=True)
        yield mesh
