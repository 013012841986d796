"""Whether a run's results can be true, from its case and its figures alone.

The solver's own `energy_imbalance` and warnings play no part.
"""

import math
from dataclasses import dataclass, field
from typing import Any, Iterator

from ..runs import Table
from .case import Case

Json = dict[str, Any]
RUN, BALANCE, RANGE, SPEED = "run", "balance", "range", "speed"
BALANCE_BOUND, AVERAGED_BALANCE_BOUND, RANGE_BOUND, SPEED_BOUND = 1e-3, 0.02, 0.005, 10


@dataclass
class Verdict:
    faults: dict[str, str] = field(default_factory=dict)  # The worst of each kind.
    rise: float = math.nan
    imbalance: float = 0  # Over the throughput.
    excursion: float = 0  # Over the rise.


def conditions(region: Json) -> Json:
    return region.get("boundaries", {})


def given_temperatures(region: Json) -> list[float]:
    given = [region["initial"]["temperature"]] if "initial" in region else []
    for boundary in conditions(region).values():
        given += [boundary[key]["ambient"] for key in ("heat_transfer", "radiation")
                  if key in boundary]
        given += [boundary["temperature"]] if "temperature" in boundary else []
    return given


def is_heated(region: Json) -> bool:
    return "power" in region or any("heat_flux" in keys for keys in conditions(region).values())


def is_finite(value: Any) -> bool:
    """JSON has no NaN, and holds null in its place."""
    if isinstance(value, (dict, list)):
        return all(map(is_finite, value.values() if isinstance(value, dict) else value))
    return value is not None and (not isinstance(value, float) or math.isfinite(value))


class Evidence:
    def __init__(self, case: Case, summary: Json, history: Table) -> None:
        self.case, self.summary = case, summary
        self.history = {} if case.steady else history  # A steady run's rows are only iterates.
        self.inputs: Json = case.contents["regions"]
        self.results: Json = summary["regions"]
        self.interfaces: Json = summary.get("interfaces", {})
        given = [value for region in self.inputs.values() for value in given_temperatures(region)]
        # Generated sources only heat, so the highest temperature is given or is at one of them.
        self.low = min(given)
        self.high = max(given + [self.peak(name) for name, region in self.inputs.items()
                                 if is_heated(region)])
        self.rise = max(self.high - self.low, 1e-6)

    def column(self, name: str) -> list[float]:
        return [float(value) for value in self.history.get(name, []) if not math.isnan(value)]

    def peak(self, name: str) -> float:
        region = self.results[name]
        return max([region["temperature"]["max"], *self.column(f"{name}.max_temperature"),
                    self.inputs[name].get("initial", {}).get("temperature", -math.inf),
                    region.get("peak", {}).get("temperature", -math.inf)])

    def limits(self, name: str) -> tuple[float, float]:
        """What the maximum principle allows in a region, or else on an interface."""
        if name not in self.inputs:
            return self.low, self.high
        neighbours = [other for interface in self.interfaces.values()
                      if name in interface["between"]
                      for other in interface["between"] if other != name]
        given = given_temperatures(self.inputs[name])
        low = self.low
        if self.case.steady:  # A transient's earlier minima are not recorded.
            low = max(low, min(given + [self.results[other]["temperature"]["min"]
                                        for other in neighbours], default=low))
        if is_heated(self.inputs[name]):
            return low, math.inf  # A probe may read above every cell at a smooth peak.
        return low, min(self.high, max(given + [self.peak(other) for other in neighbours],
                                       default=self.high))

    def temperatures(self) -> Iterator[tuple[str, str, list[float]]]:
        """Every reported temperature, by its place and the region whose limits it must keep."""
        for name, region in self.results.items():
            yield name, name, [region["temperature"]["min"], region["temperature"]["mean"],
                               self.peak(name), *self.column(f"{name}.max_temperature")]
            for boundary, keys in region["boundaries"].items():
                yield f"{name}.{boundary}", name, [
                    keys[f"{figure}_temperature"] for figure in ("min", "max", "mean", "bulk")
                    if f"{figure}_temperature" in keys]
        for name, probe in self.summary.get("probes", {}).items():
            yield f"probe {name}", probe["region"], [probe["temperature"],
                                                     *self.column(f"{name}.temperature")]

    def excursions(self) -> Iterator[tuple[float, str]]:
        for place, region, values in self.temperatures():
            low, high = self.limits(region)
            if values:
                yield low - min(values), f"{place} at {min(values):.6g} K is below {low:.6g}"
                yield max(values) - high, f"{place} at {max(values):.6g} K is above {high:.6g}"

    def own_gains(self, name: str) -> list[float]:
        """The watts that a region gains other than through interfaces."""
        region = self.results[name]
        boundaries = region["boundaries"].values()
        # Carried heat counts from the lowest temperature, so that the scale's zero plays no part.
        enthalpy = self.inputs[name]["material"]["specific_heat"] * self.low
        carried = sum(keys["heat_flow"] - keys["conducted_heat_flow"]
                      - enthalpy * keys.get("mass_flow", 0) for keys in boundaries)
        return [region["heat_source"], -region.get("heat_storage", 0), carried,
                *(keys["conducted_heat_flow"] for keys in boundaries)]

    def gains(self, name: str) -> list[float]:
        return self.own_gains(name) + [interface["sides"][name]["heat_flow"]
                                       for interface in self.interfaces.values()
                                       if name in interface["between"]]

    def throughput(self) -> float:
        """The most that passes through a region. A transient that has died out gets a floor."""
        floor = 1e-300
        if not self.case.steady:
            capacity = sum(region["material"]["density"] * region["material"]["specific_heat"]
                           * self.results[name]["volume"] for name, region in self.inputs.items())
            floor = 1e-3 * capacity * self.rise / self.case.contents["time"]["end"]
        return max(floor, *(sum(abs(gain) for gain in self.gains(name)) / 2
                            for name in self.inputs))

    def imbalances(self) -> Iterator[tuple[float, str]]:
        """Watts that should be zero."""
        yield sum(sum(self.own_gains(name)) for name in self.inputs), "the whole"
        for name, interface in self.interfaces.items():
            yield sum(side["heat_flow"] for side in interface["sides"].values()), name
        for name, region in self.inputs.items():
            result = self.results[name]
            yield sum(self.gains(name)), name
            yield result["heat_source"] - self.case.final_power.get(name, 0), f"{name}'s power"
            for boundary, found in result["boundaries"].items():
                keys = conditions(region).get(boundary, {})
                if set(keys) <= {"heat_flux"}:
                    yield (found["conducted_heat_flow"] - keys.get("heat_flux", 0) * found["area"],
                           f"the flux on {name}.{boundary}")

    def speeds(self) -> Iterator[tuple[float, float, str]]:
        """Each fluid's top speed, and what its inflow and buoyancy can give."""
        gravity = math.hypot(*self.case.contents.get("gravity", []))
        for name, region in self.inputs.items():
            if "flow" in region:
                lift = gravity * region["material"].get("expansion", 0) * self.rise
                yield (self.results[name]["max_speed"],
                       self.case.forced_speed + math.sqrt(lift * self.case.height), name)


def judge(case: Case, summary: Json, history: Table) -> Verdict:
    if summary["status"] != "finished":
        return Verdict({RUN: f"the summary's status is {summary['status']}"})
    if not is_finite([summary.get(key, {}) for key in ("regions", "interfaces", "probes")]):
        return Verdict({RUN: "a figure is not a number"})
    if not case.steady and not math.isclose(summary["time"], case.contents["time"]["end"],
                                            rel_tol=1e-6):
        return Verdict({RUN: f"it ended at t = {summary['time']:g}"})
    evidence = Evidence(case, summary, history)
    verdict = Verdict(rise=evidence.rise)

    kelvin, what = max(evidence.excursions())
    verdict.excursion = max(0, kelvin / evidence.rise)
    if verdict.excursion > RANGE_BOUND:
        verdict.faults[RANGE] = f"{what}, by {100 * verdict.excursion:.3g} % of the rise"

    watts, what = max((abs(watts), what) for watts, what in evidence.imbalances())
    verdict.imbalance = watts / evidence.throughput()
    averaged = summary.get("steady_state") == "averaged"
    if verdict.imbalance > (AVERAGED_BALANCE_BOUND if averaged else BALANCE_BOUND):
        verdict.faults[BALANCE] = (f"{what} is out by {watts:.3g} W, "
                                   f"{100 * verdict.imbalance:.3g} % of the throughput")

    for speed, possible, name in evidence.speeds():
        if speed > SPEED_BOUND * possible:
            verdict.faults[SPEED] = f"{name} reaches {speed:.3g} m/s, driven by {possible:.3g}"
    return verdict
