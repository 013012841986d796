"""Twenty small ordinary cases must be sound, and the judge must notice what is not."""

import numpy as np
import pytest

from tests.verification.ordinary.case import Case
from tests.verification.ordinary.generator import FAMILIES, QUICK, generate, quick
from tests.verification.ordinary.judge import BALANCE, RANGE, RUN, SPEED, judge
from tests.verification.ordinary.runner import run_case
from tests.verification.ordinary.shapes import Shape


@pytest.mark.parametrize("index", range(len(QUICK)), ids=QUICK)
def test_a_quick_case_is_sound(index, tmp_path):
    assert run_case(quick(index), tmp_path, timeout=120).verdict.faults == {}


def test_the_quick_cases_cover_every_kind():
    assert {word for kind in QUICK for word in kind.split("-")} == {
        *FAMILIES, "quad", "hex", "tri", "tet", "air", "water", "oil", "solid", "steady", "steps",
        "cfl"}


def test_a_case_depends_only_on_its_seed_and_index():
    first = [generate(5, index) for index in range(12)]
    assert [generate(5, index) for index in reversed(range(12))] == first[::-1]
    assert generate(6, 0).contents != first[0].contents


def cold_plate():
    """A case, and a sound summary: 40 W warm 1 g/s of water by 10 K, and the plate by 20 K."""
    material = {"density": 1000, "specific_heat": 4000}
    case = Case("cold-plate", {"time": "steady", "regions": {
        "plate": {"material": material, "power": 40},
        "water": {"material": material, "flow": {}, "boundaries": {
            "inlet": {"velocity": [0.1, 0], "temperature": 300}, "outlet": {"pressure": 0}}},
    }}, Shape(2), 0, final_power={"plate": 40}, forced_speed=0.1)
    return case, {
        "status": "finished", "time": 600,
        "regions": {
            "plate": {"temperature": {"min": 312, "mean": 316, "max": 320}, "volume": 1e-5,
                      "heat_source": 40, "heat_storage": 0, "boundaries": {}},
            "water": {"temperature": {"min": 300, "mean": 305, "max": 318}, "volume": 1e-5,
                      "heat_source": 0, "heat_storage": 0, "max_speed": 0.15, "boundaries": {
                "inlet": {"heat_flow": 1200, "conducted_heat_flow": 0, "mass_flow": 1e-3},
                "outlet": {"heat_flow": -1240, "conducted_heat_flow": 0, "mass_flow": -1e-3}}}},
        "interfaces": {"plate/water": {"between": ["plate", "water"], "sides": {
            "plate": {"heat_flow": -40}, "water": {"heat_flow": 40}}}},
        "probes": {"core": {"region": "water", "temperature": 301}}}


def faults_with(changes):
    case, summary = cold_plate()
    for path, value in changes.items():
        *sections, key = path.split(".")
        section = summary
        for name in sections:
            section = section[name]
        section[key] = value
    return set(judge(case, summary, {}).faults)


@pytest.mark.parametrize("changes, faults", [
    ({}, set()),
    ({"status": "failed"}, {RUN}),
    ({"regions.water.temperature.max": None}, {RUN}),
    ({"regions.water.temperature.min": 299.95}, set()),
    ({"regions.water.temperature.min": 299.85}, {RANGE}),
    ({"regions.water.temperature.max": 320.2}, {RANGE}),
    ({"regions.water.boundaries.outlet.bulk_temperature": 321}, {RANGE}),
    ({"probes.core.temperature": 299}, {RANGE}),
    ({"regions.water.boundaries.outlet.heat_flow": -1240.1}, {BALANCE}),
    ({"regions.water.boundaries.outlet.heat_flow": -1240.1, "steady_state": "averaged"}, set()),
    ({"regions.water.boundaries.outlet.heat_flow": -1241, "steady_state": "averaged"}, {BALANCE}),
    ({"interfaces.plate/water.sides.plate.heat_flow": -39,
      "interfaces.plate/water.sides.water.heat_flow": 39}, {BALANCE}),
    ({"regions.plate.heat_source": 41, "regions.plate.heat_storage": 1}, {BALANCE}),
    ({"regions.water.max_speed": 1.1}, {SPEED}),
])
def test_the_judge_finds_the_fault(changes, faults):
    assert faults_with(changes) == faults


def test_nothing_passes_the_given_temperatures_without_a_source():
    case, summary = cold_plate()
    plate = case.contents["regions"]["plate"]
    del plate["power"]
    plate["boundaries"] = {"base": {"temperature": 320}}
    assert RANGE not in judge(case, summary, {}).faults
    plate["boundaries"] = {"base": {"temperature": 319}}
    assert RANGE in judge(case, summary, {}).faults


@pytest.mark.parametrize("column, value", [("water.max_temperature", 321),
                                           ("core.temperature", 299)])
def test_only_a_transient_history_counts(column, value):
    case, summary = cold_plate()
    history = {column: np.array([300, value, 301])}
    assert judge(case, summary, history).faults == {}
    case.contents["time"] = {"end": 600, "step": 200}
    assert set(judge(case, summary, history).faults) == {RANGE}
