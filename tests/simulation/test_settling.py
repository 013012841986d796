"""Long steps and flows that keep moving, across ranks, restarts and limits."""

import subprocess

import pytest

from tests.simulation.folders import COMMAND, Folder, assert_same_run
from tests.verification.runs import CASES

HARD = CASES / "hard"


def peak(folder, region):
    return folder.summary["regions"][region]["temperature"]["max"]


@pytest.mark.parametrize("name, half, whole", [("warming-box", 60, 120), ("warming-chip", 50, 100)])
def test_long_steps_go_on_from_a_checkpoint(tmp_path, name, half, whole):
    first, second = (Folder(tmp_path / folder, HARD / f"{name}.yaml", "time.step=10",
                            "solver.tolerance=1e-8") for folder in ("whole", "parts"))
    second.run(f"time.end={half}").run(f"time.end={whole}", "--restart", ranks=2)
    assert_same_run(second, first.run(f"time.end={whole}"), 1e-5)


def test_means_on_two_ranks_agree_with_one(tmp_path):
    one, two = (Folder(tmp_path / str(ranks), CASES / "plume.yaml", "mesh.x.cells=[10, 6, 14]",
                       "mesh.y.cells=[6, 4, 20]", "regions.part.power=60").run(ranks=ranks)
                for ranks in (1, 2))
    assert one.summary["steady_state"] == two.summary["steady_state"] == "averaged"
    assert peak(two, "part") - 300 == pytest.approx(peak(one, "part") - 300, rel=0.05)


def test_heat_is_solved_when_the_iterations_run_out(tmp_path):
    folder = Folder(tmp_path, HARD / "coarse-duct.yaml").run("solver.max_iterations=20", status=3)
    assert "the flow's residual" in folder.err and "steady" not in folder.err
    assert peak(folder, "plate") - 293 == pytest.approx(38.4, rel=0.1)


def test_a_message_does_not_blame_a_flow_that_has_converged(tmp_path):
    folder = Folder(tmp_path, HARD / "coarse-duct.yaml")
    iterations = folder.run().summary["iterations"]
    folder.run(f"solver.max_iterations={iterations - 3}", status=3)
    assert "the heat's residual" in folder.err and "flow" not in folder.err


def test_chosen_steps_follow_a_spot_that_travels(tmp_path):
    """It crosses the 40 cells in a tenth of the run, and must heat them all alike."""
    folder = Folder(tmp_path, HARD / "pump-pulse.yaml", "regions.water.boundaries=null",
                    "regions.water.material.conductivity=1e-6",
                    "regions.water.heat_source=4.18e7 * exp(-((x - 0.002 * (t - 40)) / 0.001)^2)")
    temperature = folder.run().summary["regions"]["water"]["temperature"]
    for end in ("min", "max"):
        assert temperature[end] - 300 == pytest.approx(10 * 0.5 * 3.14159**0.5, rel=0.05)


def test_check_shows_the_type_of_each_pressure():
    def check(*settings):
        options = [word for setting in settings for word in ("--set", setting)]
        return subprocess.run([COMMAND, "check", HARD / "two-pieces.yaml", *options],
                              capture_output=True, text=True)

    def kinds(*settings):
        return {line.split()[0]: "total" in line for line in check(*settings).stdout.splitlines()
                if "opening at a" in line}

    assert kinds() == {"a": True, "b": True, "d": True}
    assert kinds("regions.air.boundaries.b.pressure=1") == {"a": False, "b": False, "d": True}
    assert kinds("regions.air.boundaries.d.pressure_type=static") == {"a": True, "b": True,
                                                                      "d": False}
    refused = check("regions.air.boundaries.c.pressure_type=total")
    assert refused.returncode == 2 and 'needs a "pressure"' in refused.stderr
