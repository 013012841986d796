"""A results' folder, with the runs that write to it."""

import json
import os
import re
import subprocess
import time
from pathlib import Path

import numpy as np

from tests.verification.runs import EXAMPLES, on_ranks, read_table

COMMAND = Path(os.environ["HEATSEAM"])
BUILD = COMMAND.parents[1]
CONVECTION = EXAMPLES / "natural-convection.yaml"
CAVITY = EXAMPLES / "cavity.yaml"
SMALL = "parameters.n=10"


class Folder:
    def __init__(self, path, case=CONVECTION, *settings):
        self.path, self.case, self.settings = path, case, settings

    def __truediv__(self, name):
        return self.path / name

    def start(self, *arguments, ranks=1, **options):
        """An argument is a flag, or KEY=VALUE."""
        command = [*on_ranks(ranks), COMMAND, "run", self.case, "--output", self.path]
        for argument in (*self.settings, *arguments):
            command += [argument] if argument.startswith("--") else ["--set", argument]
        return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                                **options)

    def run(self, *arguments, status=0, **options):
        return self.finish(self.start(*arguments, **options), status)

    def finish(self, process, status):
        try:
            self.out, self.err = process.communicate(timeout=120)
        finally:
            process.terminate()
        assert process.returncode == status, self.err
        return self

    def wait_for(self, name):
        deadline = time.monotonic() + 60
        while not (self / name).exists():
            assert time.monotonic() < deadline
            time.sleep(0.002)

    @property
    def summary(self):
        return json.loads((self / "summary.json").read_text())

    @property
    def history(self):
        return read_table(self / "history.csv")

    @property
    def field_times(self):
        entries = re.findall(r'timestep="(.*?)".*?file="(.*?)"', (self / "fields.pvd").read_text())
        assert all((self / file).exists() for _, file in entries)
        return [float(time) for time, _ in entries]

    def contents(self):
        return {str(path.relative_to(self.path)): path.read_bytes()
                for path in self.path.rglob("*") if path.is_file()}


def numbers_of(value):
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        return [number for item in value for number in numbers_of(item)]
    return [] if isinstance(value, str) else [value]


def assert_same_answer(found, expected, tolerance):
    """Each quantity agrees to the tolerance, over its largest size or 1."""
    def compare(name, a, b):
        np.testing.assert_allclose(a, b, rtol=0, atol=tolerance * max(1, np.abs(b).max()),
                                   err_msg=name)

    for part in ("regions", "interfaces", "probes"):
        for name, figures in expected.summary[part].items():
            for key, value in figures.items():
                if numbers_of(value) and key != "hottest_point":
                    compare(f"{name}.{key}", numbers_of(found.summary[part][name][key]),
                            numbers_of(value))


def assert_same_run(found, expected, tolerance):
    assert_same_answer(found, expected, tolerance)
    assert found.summary["steps"] == expected.summary["steps"]
    for name, column in expected.history.items():
        if name in ("step", "time") or "." in name:
            np.testing.assert_allclose(found.history[name], column, rtol=0, err_msg=name,
                                       atol=tolerance * max(1, np.abs(column).max()))
