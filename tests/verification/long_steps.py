"""Time steps that suit a part, and are far too long for the fluid around it."""

import math

from .hard import outside, run_hard
from .trials import Figure, Figures, Trial, deviation


def warming_box(step: float) -> Figures:
    result = run_hard("warming-box", f"time.step={step}")
    yield deviation("Rise, against steps at CFL 0.8", result.temperature("part") - 300, 23.6, 0.01)


def warming_chip(step: float, solver: str) -> Figures:
    def rise(*settings: str) -> float:
        return run_hard("warming-chip", *settings).temperature("chip") - 300

    yield deviation("Rise, against steps of 2 s",
                    rise(f"time.step={step}", f"regions.air.flow.type={solver}"),
                    rise("time.step=2"), 0.005)


def stratified_tank(time: str) -> Figures:
    result = run_hard("stratified-tank", f"time={{end: 3600, {time}}}")
    half_space = 0.6 * 10 * 0.1 / math.sqrt(math.pi * 0.6 / (998 * 4182) * 3600)
    yield deviation("Heat flow", result.boundary("water", "ymax")["heat_flow"], half_space, 0.01)
    yield outside(result, "water", 293, 303)


def microchannel(time: str) -> Figures:
    probes = run_hard("microchannel", f"time={{end: 1, {time}}}").summary["probes"]
    yield deviation("Speed on the axis", probes["a"]["velocity"][0], 1.5e-4, 0.01)
    yield deviation("Pressure drop", probes["a"]["pressure"] - probes["b"]["pressure"], 0.3, 0.01)


def pump_pulse() -> Figures:
    yield deviation("Mean rise, against steps of 0.02 s",
                    run_hard("pump-pulse").temperature("water", "mean") - 300, 32, 0.03)


def heat_pulse(power: str, energy: float) -> Figures:
    """The channel is closed and still, so it keeps what it is given."""
    result = run_hard("pump-pulse", "regions.water.boundaries=null", f"regions.water.power={power}")
    yield deviation("Heat taken up", (result.temperature("water", "mean") - 300) * 167.2, energy,
                    0.01)


def heated_from_below() -> Figures:
    result = run_hard("heated-from-below", "regions.air.initial.temperature=0.5",
                      "time={end: 3, step: 0.2}")
    yield deviation("Nu", result.boundary("air", "ymin")["heat_flow"], 3.9, 0.02)


def thin_part() -> Figures:
    """The film settles within a step, where BDF2 would overshoot by 3 %."""
    result = run_hard(
        "perfect-conductor", "time={end: 100, step: 10}",
        "regions.s={material: {conductivity: 400, density: 1000, specific_heat: 400}, "
        "initial: {temperature: 300}, boundaries: {xmax: {temperature: 400}}}")
    yield Figure("Peak above the wall's temperature, K",
                 max(result.summary["regions"]["s"]["peak"]["temperature"] - 400, 0), 1e-3)


LONG_STEPS = [
    *(Trial(f"Part in a box, {step} s", warming_box, (step,), quick=step == 30)
      for step in (5, 10, 30)),
    *(Trial(f"Chip in a stream, {step} s, {solver}", warming_chip, (step, solver), quick=step == 60)
      for step in (10, 60) for solver in ("semi-implicit", "simple")),
    *(Trial(f"Stratified tank, {time}", stratified_tank, (time,), quick=True)
      for time in ("cfl: 0.8", "step: 30")),
    *(Trial(f"Microchannel, {time}", microchannel, (time,), quick=True)
      for time in ("cfl: 0.8", "step: 1")),
    Trial("Heated from below", heated_from_below, quick=True),
    Trial("Pulse of a pump", pump_pulse, quick=True),
    Trial("Square pulse of heat", heat_pulse, ('"t > 50 && t < 50.01 ? 1e4 : 0"', 100), quick=True),
    Trial("Smooth pulse of heat", heat_pulse,
          ("1e3 * exp(-((t - 61.3) / 0.05)^2)", 50 * math.sqrt(math.pi)), quick=True),
    Trial("Thin part", thin_part, quick=True),
]
