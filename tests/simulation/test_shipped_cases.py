"""The examples are sound as they stand: no run of one has anything to warn of."""

import pytest

from tests.verification.runs import EXAMPLES, run


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.yaml")))
def test_an_example_gives_no_warning(name):
    assert run(name).summary["warnings"] == []
