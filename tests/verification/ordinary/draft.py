"""A case in the making. A family draws its geometry and conditions on one.

Lengths and areas are in units of `size`, and a 2D part's depth counts as 1. Conductances are in
W/K, and are only estimates from which to size the powers.
"""

import math
from dataclasses import asdict
from random import Random
from typing import Any

from .blocks import blocks_mesh
from .case import Case
from .materials import FLUIDS, Fluid, Solid
from .shapes import Box, Elbow, Piece, Shape

GRAVITY = 9.81
MOST_RAYLEIGH = 1e8


def in_series(*conductances: float) -> float:
    return 1 / sum(1 / conductance for conductance in conductances)


def rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [rounded(item) for item in value]
    return float(f"{value:.6g}") if isinstance(value, float) else value


class Draft:
    def __init__(self, random: Random, mesh: str, fluid: str, timing: str) -> None:
        self.random, self.mesh, self.timing = random, mesh, timing
        self.dimension = 2 if mesh in ("quad", "tri") else 3
        self.shape = Shape(self.dimension)
        self.fluid_name, self.fluid = fluid, FLUIDS.get(fluid, FLUIDS["air"])
        self.size = self.spread(0.004, 0.02)
        self.ambient = float(random.randint(283, 313))
        self.rise = self.spread(4, 50 if fluid == "water" else 80)
        self.stretch = 1.0  # A block cell's length in x over its width.
        self.regions: dict[str, dict[str, Any]] = {}
        self.interfaces: list[dict[str, Any]] = []
        self.notes: list[str] = []
        self.forced_speed = 0.0
        self.upward: int | None = None  # The axis that gravity acts against.
        self.heaters: list[tuple[str, float, str | None, float]] = []

    def between(self, low: float, high: float) -> float:
        return round(self.random.uniform(low, high), 2)

    def spread(self, low: float, high: float) -> float:
        """A number of three digits whose logarithm is uniform."""
        return float(f"{low * (high / low) ** self.random.random():.3g}")

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def depth(self, low: float, high: float) -> float:
        return self.between(low, high) if self.dimension == 3 else 1.0

    def vector(self, axis: int, value: float) -> list[float]:
        return [value if i == axis else 0 for i in range(self.dimension)]

    @property
    def hot(self) -> float:
        return self.ambient + self.rise

    def add(self, region: str, material: Solid, *pieces: Piece) -> None:
        properties = asdict(material)
        self.regions.setdefault(region, {"material": properties})
        if isinstance(material, Fluid):
            self.regions[region]["flow"] = {}
        self.shape.pieces += [(region, piece) for piece in pieces]

    def bound(self, region: str, name: str, where: Box, **conditions: Any) -> None:
        self.shape.boundaries[name] = where
        self.regions[region].setdefault("boundaries", {})[name] = conditions

    def conductance(self, material: Solid, area_over_length: float) -> float:
        return material.conductivity * area_over_length * self.size ** (self.dimension - 2)

    def film(self, fluid: Fluid, area: float, nusselt: float) -> float:
        """A coarse mesh caps the Nusselt number, which is on `size`, at two for each cell."""
        return self.conductance(fluid, area * min(nusselt, 30 if self.dimension == 2 else 18))

    def stream(self, fluid: Fluid, diameter: float, squeeze: float = 1) -> float:
        """Draw a speed by its Reynolds number. It is `squeeze` times as high in the least gap."""
        reynolds = self.spread(300, 2300) if self.chance(0.45) else self.spread(0.01, 2300)
        self.notes.append(f"Re {reynolds:g}")
        speed = reynolds * fluid.kinematic_viscosity / (diameter * self.size)
        self.forced_speed = max(self.forced_speed, speed * squeeze)
        return speed

    def rayleigh(self, height: float) -> float:
        return (GRAVITY * self.fluid.expansion * self.rise * (height * self.size) ** 3
                / (self.fluid.kinematic_viscosity * self.fluid.diffusivity))

    def buoyant(self, height: float = 1, least: float = 300) -> float:
        """Draw the size by the Rayleigh number on a height in y, and return that number."""
        size = self.size * (self.spread(least, MOST_RAYLEIGH) / self.rayleigh(height)) ** (1 / 3)
        self.size = float(f"{min(max(size, 0.003), 0.5 / height):.2g}")
        self.upward = 1
        self.notes.append(f"Ra {self.rayleigh(height):.2g}")
        return self.rayleigh(height)

    def sometimes_mixed(self, *axes: int) -> None:
        """Let gravity act on some forced flows, against one of these axes."""
        axis = self.random.choice(axes)
        rayleigh = self.rayleigh(self.shape.extent(axis))
        if self.chance(0.3) and rayleigh <= MOST_RAYLEIGH:
            self.upward = axis
            self.notes.append(f"Ra {rayleigh:.2g}")

    def heat(self, region: str, conductance: float, boundary: str | None = None,
             area: float = 1) -> None:
        """Heat a region, throughout or by a boundary of this area, to about `rise`."""
        self.heaters.append((region, conductance, boundary, area))

    def time(self) -> Any:
        if self.timing == "steady":
            return "steady"
        if self.timing == "steps":
            return {"end": 600, "step": self.random.choice([10, 15, 20, 30])}
        speed = self.forced_speed
        if self.upward is not None:
            speed += 0.3 * math.sqrt(GRAVITY * self.fluid.expansion * self.rise * self.height)
        crossing = self.size * max(map(self.shape.extent, range(self.dimension))) / speed
        return {"end": min(600.0, float(f"{1.5 * crossing:.2g}")),
                "cfl": self.random.choice([0.5, 0.8, 1])}

    @property
    def height(self) -> float:
        return 0 if self.upward is None else self.size * self.shape.extent(self.upward)

    def apply_heaters(self, time: Any) -> dict[str, float]:
        """Give each heater its power, or in some transients a hot start. Return the last powers."""
        final_power = {}
        starts_hot = self.timing == "cfl" or (self.timing == "steps" and self.chance(0.2))
        switched = self.timing == "steps" and self.chance(0.25)
        for name, conductance, boundary, area in self.heaters:
            region = self.regions[name]
            if starts_hot and "flow" not in region:
                region["initial"]["temperature"] = self.hot
                continue
            if self.timing == "steps" and "flow" not in region:
                material = region["material"]
                volume = self.shape.volume(name) * self.size ** self.dimension
                conductance += (0.5 * material["density"] * material["specific_heat"] * volume
                                / time["end"])
            power = float(f"{conductance * self.rise:.3g}")
            if boundary:
                flux = power / (area * self.size ** (self.dimension - 1))
                region["boundaries"][boundary]["heat_flux"] = float(f"{flux:.3g}")
            else:
                region["power"] = f"t < 305 ? {power:g} : 0" if switched else power
                final_power[name] = 0 if switched else power
        return final_power

    def probes(self) -> dict[str, list[float]]:
        """One in the middle of each region's first piece, and one on the last box's corner."""
        points: dict[str, list[float]] = {}
        corner = {}
        for region, piece in self.shape.pieces:
            spans = piece.bounds.spans[:self.dimension]
            if not isinstance(piece, Elbow):
                points.setdefault(region, [self.size * sum(span) / 2 for span in spans])
            if isinstance(piece, Box):
                corner = {"corner": [self.size * round(high, 9) for _, high in spans]}
        return {**{f"p{i}": point for i, point in enumerate(points.values(), 1)}, **corner}

    def finish(self, name: str, cells: int) -> Case:
        fluids = [region for region, keys in self.regions.items() if "flow" in keys]
        time = self.time()
        for region in self.regions.values():
            if "flow" in region and self.upward is None:
                del region["material"]["expansion"]
            elif "flow" in region:
                region["material"]["reference_temperature"] = self.ambient
            if time != "steady":
                region.setdefault("initial", {"temperature": self.ambient})
        final_power = self.apply_heaters(time)
        contents: dict[str, Any] = {"title": ", ".join([name, *self.notes])}
        if self.mesh in ("tri", "tet"):
            contents["mesh"] = {"type": "gmsh", "file": "mesh.msh", "scale": self.size}
        else:
            contents["mesh"] = blocks_mesh(self.shape, self.size, fluids, cells, self.stretch,
                                           self.random)
        if self.upward is not None:
            contents["gravity"] = self.vector(self.upward, -GRAVITY)
        contents["regions"] = self.regions
        if self.interfaces:
            contents["interfaces"] = self.interfaces
        contents.update(time=time, output={"probes": self.probes()})
        return Case(name, rounded(contents), self.shape, cells, final_power, self.forced_speed,
                    self.height)
