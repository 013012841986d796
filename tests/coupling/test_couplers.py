"""Whole runs with each coupler. The conformance suite covers the cases with exact answers."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from tests.verification.runs import EXAMPLES, RunFailed, on_ranks, run

COUPLERS = ["optimization", "reduced-optimization", "krylov-optimization", "dirichlet-neumann"]
VARIANTS = [*COUPLERS, "reduced-optimization, modes: 5", "dirichlet-neumann, acceleration: aitken",
            "dirichlet-neumann, acceleration: none"]


def coupler(section):
    return f"coupler={{type: {section}}}"


def answer(summary):
    interface = summary["interfaces"]["air/wall"]
    return [interface["heat_flow"], interface["mean_temperature"],
            summary["probes"]["centre"]["temperature"]]


@pytest.mark.parametrize("case, most", [(1, 8), (2, 8), (3, 1)])
def test_optimization_takes_one_iteration_for_each_linearisation(case, most):
    summary = run("diffusion", coupler("optimization"), case=case, n=20).summary
    assert 1 <= summary["coupling"]["iterations"] <= min(most, summary["iterations"])


@pytest.mark.parametrize("section", VARIANTS)
def test_the_outer_loop_settles_under_a_loose_coupler(section):
    """The regions balance only if an interface that is good enough is left alone."""
    summary = run("diffusion", coupler(f"{section}, tolerance: 1e-4"), "solver.max_iterations=15",
                  n=10).summary
    assert summary["coupling"]["max_temperature_jump"] < 1e-4 * 21


def test_every_pairing_gives_the_same_natural_convection():
    def solve(flow, section):
        summary = run("natural-convection", f"regions.air.flow.type={flow}", coupler(section),
                      "time={end: 0.02, step: 2.5e-4}", case=3, n=20).summary
        assert abs(summary["energy_imbalance"]) < 1e-6
        return answer(summary)

    answers = [[solve(flow, section) for section in COUPLERS]
               for flow in ("semi-implicit", "simple")]
    for first, *others in answers:
        for other in others:
            assert other == pytest.approx(first, rel=1e-7)
    # The flow solvers differ by their errors in time.
    assert answers[1][0] == pytest.approx(answers[0][0], rel=1e-3)


@pytest.mark.parametrize("section", ["krylov-optimization", "dirichlet-neumann"])
def test_a_stall_exits_with_3_and_says_where(section):
    with pytest.raises(RunFailed) as failure:
        run("diffusion", coupler(f"{section}, max_iterations: 1"), n=10)
    assert failure.value.status == 3
    for words in (f'"{section}" stalled', 'between "lower" and "upper"', "max_iterations"):
        assert words in failure.value.message


def advance(folder, section, end, *options, ranks=1):
    settings = [coupler(section), f"time.end={end}", "parameters.n=20", "parameters.case=3"]
    subprocess.run([*on_ranks(ranks), os.environ["HEATSEAM"], "run",
                    EXAMPLES / "natural-convection.yaml", "--quiet", "--output", folder,
                    *(f"--set={s}" for s in settings), *options], check=True, timeout=120)
    return answer(json.loads((folder / "summary.json").read_text()))


@pytest.mark.parametrize("section", VARIANTS)
def test_a_restart_repeats_the_run(section, tmp_path):
    whole = advance(tmp_path / "whole", section, 0.02)
    advance(tmp_path / "halves", section, 0.01)
    continued = advance(tmp_path / "halves", section, 0.02, "--restart")
    assert continued == pytest.approx(whole, rel=1e-10)
    if "acceleration" in section:  # These save nothing of their own.
        return
    advance(tmp_path / "moved", section, 0.01, ranks=2)
    assert advance(tmp_path / "moved", section, 0.02, "--restart") == pytest.approx(whole, rel=1e-6)


def test_a_restart_may_change_the_coupler(tmp_path):
    whole = advance(tmp_path / "whole", "optimization", 0.02)
    for step, section in enumerate(["reduced-optimization", "reduced-optimization, modes: 12",
                                    "krylov-optimization", "optimization"]):
        mixed = advance(tmp_path / "mixed", section, 0.005 * (step + 1), *["--restart"][:step])
    assert mixed == pytest.approx(whole, rel=1e-6)


def test_the_conformance_suite_fails_a_wrong_coupler():
    """A constant flux is right for slabs, but not where the flux varies."""
    suite = Path(os.environ["HEATSEAM"]).with_name("heatseam-conformance")
    result = subprocess.run([suite, "reduced-optimization", "modes=1"], capture_output=True,
                            text=True)
    assert result.returncode == 1
    assert "pass  slabs of one material" in result.stdout
    assert "FAIL  a flux that varies along a line" in result.stdout
