"""The examples are sound as they stand: no run of one has anything to warn of."""

import pytest

from tests.simulation.folders import assert_same_answer
from tests.verification.runs import EXAMPLES, run


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.yaml")))
def test_an_example_gives_no_warning(name):
    assert run(name).summary["warnings"] == []


@pytest.mark.parametrize("time", ["time.end=0.003", "time=steady"])
def test_ranks_that_own_nothing_of_a_fluid_still_take_part(time):
    case = ("natural-convection", "parameters.n=10", "mesh.y.cells=[2]", "solver.tolerance=1e-8",
            time)
    assert_same_answer(run(*case, ranks=4), run(*case), 1e-5)
