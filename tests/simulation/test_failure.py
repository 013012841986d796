"""A run that goes wrong says so once, and loses nothing."""

import re
import resource

import pytest

from tests.simulation.folders import (BUILD, CAVITY, CONVECTION, SMALL, Folder, assert_same_run)

SHORT = [SMALL, "time.end=0.005"]
FAULTY = f'plugins=["{BUILD}/tests/libraries/faulty.so"]'


def fault(kind, ranks):
    return [FAULTY, f"linear_solver={{type: faulty, fault: {kind}, after: 30, ranks: {ranks}}}"]


def test_a_step_far_too_long_for_its_solver_is_taken_all_the_same(tmp_path):
    folder = Folder(tmp_path, CAVITY, "parameters={n: 20, reynolds: 1e5}",
                    "regions.fluid.flow={type: semi-implicit, convection: central}")
    folder.run("time={end: 200, step: 8}")
    assert set(range(8, 201, 8)) <= set(folder.history["time"])
    assert 0 < folder.summary["regions"]["fluid"]["max_speed"] < 1


def test_a_step_that_fails_is_cut_and_the_times_are_met(tmp_path):
    folder = Folder(tmp_path / "cut", CONVECTION, SMALL, "time={end: 0.06, step: 0.02}")
    folder.run("solver.max_iterations=14")
    assert folder.history["step_size"].min() < 0.01
    assert {0.02, 0.04, 0.06} <= set(folder.history["time"])
    short = Folder(tmp_path / "short", CONVECTION, SMALL, "time={end: 0.06, step: 0.001}").run()
    found, expected = (each.summary["regions"]["air"]["temperature"]["mean"] - 1
                       for each in (folder, short))
    assert found == pytest.approx(expected, rel=0.02)


def test_a_step_that_no_cut_cures_keeps_the_last_good_state(tmp_path):
    folder = Folder(tmp_path, CONVECTION, SMALL).run(*fault("nan", [0]), status=3)
    found = re.search(r"at t = (\S+), step (\d+): .*diverged", folder.err)
    assert found, folder.err
    summary = folder.summary
    assert summary["status"] == "failed" and summary["error"] in folder.err
    assert summary["steps"] == int(found[2]) - 1 == len(folder.history["step"])
    assert summary["time"] == folder.field_times[-1] == pytest.approx(float(found[1]), abs=1e-5)
    assert (folder / "report.html").exists()


def test_a_linear_solver_that_falls_short_is_made_up_for_or_is_an_error(tmp_path):
    weak = "linear_solver={type: dilu, max_iterations: 3}"
    found, expected = (Folder(tmp_path / name, CAVITY, "parameters={n: 20, reynolds: 1}",
                              "time.end=0.5") for name in ("weak", "good"))
    assert found.run(weak).summary["regions"]["fluid"]["max_speed"] == pytest.approx(
        expected.run().summary["regions"]["fluid"]["max_speed"], rel=1e-3)
    found.run(weak, "parameters.reynolds=1e5", status=3)
    assert 'did not find the pressure in region "fluid" in 3 iterations' in found.err


@pytest.mark.parametrize("kind, status, ranks", [("nan", 3, 1), ("throws", 1, 2), ("odd", 1, 1)])
def test_a_failed_run_holds_the_steps_before_and_can_go_on(tmp_path, kind, status, ranks):
    failed, good = (Folder(tmp_path / name, CONVECTION, SMALL, "solver.tolerance=1e-9")
                    for name in ("failed", "good"))
    failed.run(*fault(kind, [0, 1]), status=status, ranks=ranks)
    assert failed.summary["status"] == "failed"
    assert failed.err.count(failed.summary["error"]) == 1
    assert_same_run(failed, good.run(f"time.end={failed.summary['time']}"), 1e-6)
    assert_same_run(failed.run("time.end=0.03", "--restart"), good.run("time.end=0.03"), 1e-6)


@pytest.mark.parametrize("kind, status, ranks", [("input", 2, [0]), ("stalls", 3, [1, 2])])
def test_an_error_on_some_ranks_ends_all_with_one_message(tmp_path, kind, status, ranks):
    folder = Folder(tmp_path, CONVECTION, SMALL).run(*fault(kind, ranks), status=status, ranks=3)
    assert folder.err.count("planned fault") == 1
    assert folder.summary["status"] == "failed"


@pytest.mark.parametrize("limit", [2000, 30000])
def test_a_full_disk_is_an_error_that_spares_the_checkpoint(tmp_path, limit):
    folder = Folder(tmp_path, CONVECTION, *SHORT).run()
    checkpoint = (folder / "checkpoint.h5").read_bytes()
    folder.run("time.end=0.01", "--restart", status=1,
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert re.search(f"cannot write {folder.path}/.*: File too large", folder.err)
    assert (folder / "checkpoint.h5").read_bytes() == checkpoint
    assert not list(folder.path.rglob("*.partial"))
    assert list(folder.run("time.end=0.01", "--restart").history["step"]) == list(range(1, 11))


def test_a_new_run_sets_the_earlier_one_aside(tmp_path):
    folder = Folder(tmp_path, CONVECTION, *SHORT).run()
    first = folder.contents()
    for name in ("notes.txt", "fields/slice.vtu"):
        (folder / name).write_text("mine")
    assert "earlier-1" in folder.run("time.end=0.002", "output.lines=null").out
    assert Folder(folder / "earlier-1").contents() == first
    assert not (folder / "midline.csv").exists()
    folder.run("time.end=0.003", "--overwrite")
    assert not (folder / "earlier-2").exists()
    assert folder.field_times == [0.003]
    assert (folder / "notes.txt").read_text() == (folder / "fields/slice.vtu").read_text() == "mine"
    before = folder.contents()
    folder.run("regions.air.boundaries.nowhere={}", "--overwrite", status=2)
    assert folder.contents() == before


def test_a_file_that_is_not_ours_is_never_replaced(tmp_path):
    (tmp_path / "midline.csv").write_text("measured")
    folder = Folder(tmp_path, CONVECTION, *SHORT).run("--overwrite", status=2)
    assert "midline.csv is in the way" in folder.err
    assert folder.contents() == {"midline.csv": b"measured"}


def test_a_second_run_in_one_folder_is_refused(tmp_path):
    folder = Folder(tmp_path, CONVECTION, SMALL)
    first = folder.start("time.end=1e6", "output.checkpoint_every=20")
    try:
        folder.wait_for("checkpoint.h5")
        assert "another run is writing" in folder.run(status=2).err
    finally:
        first.terminate()
    assert folder.finish(first, 1).summary["status"] == "interrupted"


def test_names_stay_text_and_the_resolved_case_runs(tmp_path):
    folder = Folder(tmp_path / "é out", CONVECTION, *SHORT).run(
        """output={probes: {'=a,"b"': [0.5, 0.5]}, lines: {../up: {from: [0, 0], to: [1, 1]}}}""")
    assert '=a,"b"' in folder.summary["probes"]
    assert """'=a,"b".temperature""" in folder.history
    assert [path.name for path in tmp_path.iterdir()] == ["é out"]
    assert re.search(r"step 5 .* residuals", folder.out) and "left" in folder.out
    again = Folder(tmp_path / "again", folder / "resolved.yaml").run("--quiet")
    assert again.out == ""
    assert_same_run(again, folder, 0)
