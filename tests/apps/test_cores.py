"""--cores, which is ranks or threads as the build allows, and side by side in a sweep."""

import csv
import os
import signal
import subprocess
import time

import pytest

from tests.simulation.folders import COMMAND, CONVECTION, SMALL, Folder, assert_same_answer
from tests.verification.runs import on_ranks

ENDLESS = ("time.end=1e4", "time.step=1e-4", "output.checkpoint_every=20")


def heatseam(*words, **options):
    return subprocess.Popen([COMMAND, *map(str, words)], stdout=subprocess.PIPE,
                            stderr=subprocess.PIPE, text=True, **options)


def cores_of(folder):
    return folder.summary["ranks"] * folder.summary["back_end"]["threads"]


@pytest.fixture(autouse=True)
def as_a_user_with_two_cores(monkeypatch, tmp_path_factory):
    for name in [name for name in os.environ if name.startswith(("OMPI_", "OMP_"))]:
        monkeypatch.delenv(name)
    if "can be had" in Folder(tmp_path_factory.mktemp("probe"), "absent.yaml").run(
            "--cores=2", status=2).err:
        pytest.skip("this machine has one core")


def test_two_cores_give_the_answer_of_one(tmp_path):
    one, two = (Folder(tmp_path / str(cores), CONVECTION, SMALL, "solver.tolerance=1e-9")
                .run(f"--cores={cores}") for cores in (1, 2))
    assert (cores_of(one), cores_of(two), two.err) == (1, 2, "")
    assert_same_answer(two, one, 1e-6)


def test_more_cores_than_there_are_gives_all_of_them(tmp_path):
    every, more = (Folder(tmp_path / cores, CONVECTION, SMALL, "time.end=0.002")
                   .run(f"--cores={cores}") for cores in ("all", "9999"))
    assert cores_of(every) == cores_of(more) >= 2
    assert f"only {cores_of(every)} can be had" in more.err


@pytest.mark.parametrize("status, settings", [
    (2, ["mesh.x.cells=[0, 0]"]), (3, ["time=steady", "solver.max_iterations=2"])])
def test_an_error_has_its_status_and_nothing_is_added(tmp_path, status, settings):
    one, two = (Folder(tmp_path, CONVECTION, SMALL, *settings, "--overwrite")
                .run(f"--cores={cores}", status=status) for cores in (1, 2))
    assert two.err[:30] == one.err[:30]
    assert two.err.count("\n") == one.err.count("\n")


@pytest.mark.parametrize("value", ["0", "-2", "1.5", "many", "99999999999999"])
def test_a_value_that_is_no_count_is_refused(tmp_path, value):
    assert f'"{value}"' in Folder(tmp_path).run(f"--cores={value}", status=2).err


def test_it_does_not_start_ranks_within_ranks(tmp_path):
    if "Serial" not in heatseam("--version").communicate()[0]:
        pytest.skip("each rank takes the cores as threads")
    result = subprocess.run(
        [*on_ranks(2, "--allow-run-as-root"), COMMAND, "run", CONVECTION, "--cores=2"],
        capture_output=True, text=True, cwd=tmp_path, timeout=60)
    assert (result.returncode, result.stderr.count("Use it or mpirun")) == (2, 1)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_to_the_terminals_group_finishes_the_step_and_saves(tmp_path, stop):
    folder = Folder(tmp_path, CONVECTION, SMALL)
    process = folder.start(*ENDLESS, "--cores=2", start_new_session=True)
    folder.wait_for("checkpoint.h5")
    os.killpg(process.pid, stop)
    assert folder.finish(process, 1).err.count("--restart continues") == 1
    assert (folder.summary["status"], cores_of(folder)) == ("interrupted", 2)
    assert folder.summary["steps"] == len(folder.history["step"])


@pytest.mark.parametrize("delay", [0.02, 0.1, 0.3])
def test_a_signal_during_start_up_is_not_lost(tmp_path, delay):
    process = Folder(tmp_path, CONVECTION, SMALL).start(*ENDLESS, "--cores=2")
    time.sleep(delay)
    process.terminate()
    process.communicate(timeout=60)
    assert process.returncode in (1, -signal.SIGTERM)


def test_no_rank_outlives_a_command_that_is_killed(tmp_path):
    folder = Folder(tmp_path, CONVECTION, SMALL)
    process = folder.start(*ENDLESS, "--cores=2")
    folder.wait_for("checkpoint.h5")
    process.kill()
    process.communicate(timeout=60)  # It returns once all that shared its pipes have gone.
    assert process.returncode == -signal.SIGKILL


def test_a_long_run_on_one_core_mentions_the_option(tmp_path, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    short = Folder(tmp_path / "short", CONVECTION, SMALL, "time.end=0.002").run()
    assert "--cores" not in short.out
    process = Folder(tmp_path / "long", CONVECTION, SMALL).start(*ENDLESS[:2])
    try:
        assert any("--cores all" in process.stdout.readline() for _ in range(40))
    finally:
        process.kill()
        process.communicate()


def sweep(folder, *words, **options):
    return heatseam("sweep", CONVECTION, "--set", SMALL, "--output", folder, *words, **options)


def rows_of(folder):
    with open(folder / "sweep.csv", newline="") as file:
        return list(csv.DictReader(file))


def test_a_sweep_side_by_side_has_the_rows_of_one_in_turn(tmp_path):
    tables, errors = [], []
    for cores in 1, 2:
        # The first run is the longest, so that the others end before it.
        process = sweep(tmp_path / str(cores), "--vary", "time.end=0.3,-1,0.002,0.004",
                        "--cores", cores)
        errors.append(process.communicate(timeout=120)[1])
        assert process.returncode == 2
        keys = "time.end", "status", "error", "regions.air.max_speed"
        tables.append([[row[key] for key in keys] for row in rows_of(tmp_path / str(cores))])
    assert [row[1] for row in tables[1]] == ["finished", "refused", "finished", "finished"]
    assert (tables[0], errors[0]) == (tables[1], errors[1])


def test_a_sweep_runs_two_at_once_and_ctrl_c_stops_both(tmp_path):
    process = sweep(tmp_path, "--vary", "time.end=1e4,2e4,3e4", "--cores", 2,
                    "--set", "output.checkpoint_every=20")
    try:
        for name in "run-1", "run-2":
            Folder(tmp_path / name).wait_for("checkpoint.h5")
        process.send_signal(signal.SIGINT)
        assert "3 of 3 runs did not finish" in process.communicate(timeout=60)[1]
    finally:
        process.kill()
    assert process.returncode == 1
    assert [row["status"] for row in rows_of(tmp_path)] == ["interrupted"] * 2
