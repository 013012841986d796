"""The trials of ./dev verify that take a second or two."""

import pytest

from tests.verification.studies import STUDIES

QUICK = {f"{study}: {trial.name}": trial
         for study, trials in STUDIES.items() for trial in trials if trial.quick}


@pytest.mark.parametrize("name", QUICK)
def test_meets_its_bounds(name):
    figures = list(QUICK[name].figures())
    assert figures
    assert [figure for figure in figures if not figure.met] == []
