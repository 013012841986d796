"""A restarted run ends as if it had never stopped."""

import os
import random
import shutil
import signal
import time
from pathlib import Path

import numpy as np
import pytest

from tests.simulation.folders import (CONVECTION, SMALL, Folder, assert_same_answer,
                                      assert_same_run)

COUPLERS = ["optimization", "reduced-optimization", "krylov-optimization", "dirichlet-neumann"]
TEN, TWENTY = "time.end=0.01", "time.end=0.02"
TIGHT = ["solver.tolerance=1e-9"]
KEPT = Path(__file__).parent / "format_1"


def pair(tmp_path, *settings):
    return (Folder(tmp_path / name, CONVECTION, SMALL, *settings) for name in ("whole", "parts"))


@pytest.mark.parametrize("settings", [
    *([f"coupler.type={coupler}"] for coupler in COUPLERS),
    ["regions.air.flow.type=simple"],
    ["time.scheme=euler", "regions.wall.material.conductivity=40 * T"],
], ids=lambda settings: settings[0])
def test_ten_steps_and_ten_more_are_twenty(tmp_path, settings):
    whole, parts = pair(tmp_path, "output.every=0.005", *settings)
    whole.run(TWENTY)
    parts.run(TEN).run(TWENTY, "--restart")
    assert list(parts.history["step"]) == list(range(1, 21))
    assert parts.field_times == pytest.approx([0, 0.005, 0.01, 0.015, 0.02])
    assert_same_run(parts, whole, 1e-10)


@pytest.mark.parametrize("coupler, before, after", zip(COUPLERS, (1, 2, 3, 2), (2, 3, 1, 1)))
def test_on_another_number_of_ranks(tmp_path, coupler, before, after):
    whole, parts = pair(tmp_path, f"coupler.type={coupler}", *TIGHT)
    whole.run(TWENTY)
    parts.run(TEN, ranks=before).run(TWENTY, "--restart", ranks=after)
    assert_same_run(parts, whole, 1e-6)


def test_on_the_same_two_ranks(tmp_path):
    whole, parts = pair(tmp_path)
    assert_same_run(parts.run(TEN, ranks=2).run(TWENTY, "--restart", ranks=2),
                    whole.run(TWENTY, ranks=2), 1e-10)


def test_a_finished_run_stays_as_it_is(tmp_path):
    whole, parts = pair(tmp_path, TEN)
    assert_same_run(parts.run().run("--restart"), whole.run(), 1e-12)
    assert parts.field_times == [0.01]
    assert "Raise `time.end`" in parts.run("time.end=0.005", "--restart", status=2).err


def test_with_another_step_coupler_and_probe(tmp_path):
    folder = Folder(tmp_path, CONVECTION, SMALL).run(TEN)
    folder.run(TWENTY, "time.step=0.0005", "coupler.type=dirichlet-neumann",
               "output.probes={new: [1.1, 0.5]}", "--restart")
    history = folder.history
    assert np.diff(history["time"]) == pytest.approx([0.001] * 9 + [0.0005] * 20)
    assert list(np.isnan(history["new.temperature"])) == [True] * 10 + [False] * 20
    assert list(np.isnan(history["centre.temperature"])) == [False] * 10 + [True] * 20


@pytest.mark.parametrize("ranks", [1, 2])
def test_an_override_that_is_not_repeated_earns_a_warning(tmp_path, ranks):
    hotter = "regions.wall.boundaries.xmax.temperature="
    folder = Folder(tmp_path, CONVECTION, SMALL).run("time.end=0.002", hotter + "4")
    assert "goes from" not in folder.run("time.end=0.003", hotter + "3", "--restart").err
    folder.run("time.end=0.004", "--restart", ranks=ranks)
    [warning] = [text for text in folder.summary["warnings"] if "goes from" in text]
    assert "t = 0.003, regions.wall.boundaries.xmax.temperature goes from 3 to 2" in warning


def test_the_peak_of_a_pulse_outlasts_the_pulse_and_a_restart(tmp_path):
    """An insulated body of 1 J/K gains sin(t) W, so it reaches 302 K at t = π."""
    case = tmp_path / "case.yaml"
    case.write_text("""
mesh: {type: blocks, x: {points: [0, 1], cells: [2]}, y: {points: [0, 1], cells: [2]},
       regions: {body: {}}}
regions: {body: {material: {conductivity: 1, density: 1, specific_heat: 1},
                 initial: {temperature: 300}, power: sin(t)}}
time: {end: 2 * pi, step: pi / 200}
""")
    folder = Folder(tmp_path / "results", case).run("time.end=1.5 * pi").run("--restart", ranks=2)
    body, history = folder.summary["regions"]["body"], folder.history
    assert body["peak"] == pytest.approx({"temperature": 302, "time": np.pi}, abs=1e-3)
    assert body["temperature"]["max"] == pytest.approx(300, abs=1e-3)
    assert history["body.max_temperature"] == pytest.approx(301 - np.cos(history["time"]), abs=1e-3)
    assert "Highest temperature: 302 in body at t = 3.14159\n" in folder.out


def test_a_steady_case(tmp_path):
    whole, parts = pair(tmp_path, "time=steady", "regions.air.flow.type=simple", *TIGHT)
    assert parts.run("solver.max_iterations=5", status=3).summary["status"] == "failed"
    assert parts.summary["regions"]["air"]["max_speed"] > 0
    parts.run("--restart")
    assert list(parts.history["step"]) == list(range(1, parts.summary["steps"] + 1))
    assert_same_answer(parts, whole.run(), 1e-6)


@pytest.mark.parametrize("stop, ranks, steps", [
    (signal.SIGINT, 1, "time.step=1e-4"),
    (signal.SIGTERM, 1, "time={end: 1, step: 0.001, cfl: 0.1}"),
    (signal.SIGUSR1, 2, "time.step=1e-4"),
])
def test_a_signal_finishes_the_step_and_saves(tmp_path, stop, ranks, steps):
    whole, parts = pair(tmp_path, steps)
    process = parts.start("time.end=1e4", "output.checkpoint_every=20", ranks=ranks)
    parts.wait_for("checkpoint.h5")
    process.send_signal(stop)
    assert parts.finish(process, 1).err.count("--restart continues") == 1
    assert parts.summary["status"] == "interrupted"
    assert parts.summary["steps"] == len(parts.history["step"])
    assert parts.field_times == pytest.approx([parts.summary["time"]])
    end = f"time.end={parts.summary['time'] + 0.005}"
    assert_same_run(parts.run(end, "--restart"), whole.run(end), 1e-10 if ranks == 1 else 1e-3)


def test_killed_at_random_moments(tmp_path):
    settings = [SMALL, "time.end=0.04", "output.checkpoint_every=3", "output.every=0.004"]
    start = time.monotonic()
    whole = Folder(tmp_path / "whole", CONVECTION, *settings).run()
    duration = time.monotonic() - start
    moments = random.Random(1)
    kills = 0
    while kills < int(os.environ.get("HEATSEAM_KILLS", 4)):
        killed = Folder(tmp_path / "killed", CONVECTION, *settings)
        process = killed.start()
        time.sleep(moments.uniform(0, duration))
        process.kill()
        process.communicate()
        kills += process.returncode == -signal.SIGKILL
        assert_same_run(killed.run("--restart"), whole, 1e-10)
        assert killed.field_times == whole.field_times
        shutil.rmtree(killed.path)


def test_with_no_checkpoint_a_run_starts_again_and_says_so(tmp_path):
    folder = Folder(tmp_path, CONVECTION, SMALL, TEN).run("--restart")
    assert "no checkpoint" in folder.err
    assert folder.summary["steps"] == 10


def test_a_checkpoint_that_does_not_fit_is_refused_by_name(tmp_path):
    folder = Folder(tmp_path, CONVECTION, SMALL, TEN).run()

    def refusal(*settings, **options):
        before = folder.contents()
        folder.run(TWENTY, *settings, "--restart", status=2, **options)
        assert folder.contents() == before
        assert folder.err.count(str(folder / "checkpoint.h5")) == 1
        return folder.err

    assert 'another mesh: its region "air" has 100 cells, not 225' in refusal("parameters.n=15")
    assert "in other places" in refusal("mesh.y.grading=[1.001]")
    assert "which was transient" in refusal("time=steady")
    assert 'no fluid solver "simple"' in refusal("regions.air.flow.type=simple")
    damaged = bytearray((folder / "checkpoint.h5").read_bytes())
    damaged[len(damaged) // 2] ^= 1
    (folder / "checkpoint.h5").write_bytes(damaged)
    assert "is damaged" in refusal(ranks=2)


def test_a_case_and_a_checkpoint_of_format_1_still_open(tmp_path):
    kept = Folder(tmp_path, KEPT / "case.yaml")
    shutil.copy(KEPT / "checkpoint.h5", kept.path)
    assert list(kept.run("--restart").history["step"]) == list(range(11, 21))
    # This checkpoint holds no peaks, so they count from the restart.
    air = kept.summary["regions"]["air"]
    assert air["peak"]["temperature"] == pytest.approx(kept.history["air.max_temperature"].max())
    assert kept.summary["energy_imbalance"] < 1e-6
