"""Which case a seed and an index stand for."""

from dataclasses import dataclass
from random import Random
from typing import Callable

from . import buoyant, forced, solids
from .case import Case
from .draft import Draft

DEFAULT_SEED, DEFAULT_COUNT = 1, 210
ANY_MESH, IN_3D = ("quad", "hex", "tri", "tet"), ("hex", "tet")
MESH_GROUPS = (("quad", "quad", "hex"), ("tri",), ("tet",))
SOLID = ("solid",)


@dataclass(frozen=True)
class Family:
    draw: Callable[[Draft], None]
    meshes: tuple[str, ...] = ANY_MESH
    fluids: tuple[str, ...] = ("air", "air", "water", "water", "oil")
    steady_share: float = 0.74


FAMILIES = {family.draw.__name__: family for family in (
    Family(forced.chips), Family(buoyant.cavity), Family(forced.pins),
    Family(solids.stack, fluids=SOLID), Family(forced.step), Family(buoyant.enclosure),
    Family(forced.bend), Family(buoyant.below), Family(forced.drilled, IN_3D),
    Family(solids.bridge, fluids=SOLID), Family(forced.pipe), Family(buoyant.chimney),
    Family(forced.sink, IN_3D, ("air", "air", "water")), Family(buoyant.stratified),
    Family(forced.exchanger), Family(solids.soak, fluids=SOLID, steady_share=0),
    Family(forced.lid), Family(buoyant.passive, fluids=("air",)))}

# Every family, mesh, fluid and kind of time, as family-mesh-fluid-timing.
QUICK = (
    "chips-tri-air-steady", "pins-tri-water-steady", "step-quad-air-steady",
    "bend-tet-water-steady", "drilled-tet-oil-steady", "sink-hex-air-steady",
    "pipe-tet-water-steps", "exchanger-quad-oil-steady", "lid-tri-oil-steady",
    "cavity-tet-air-steady", "below-quad-water-steady", "stratified-quad-water-steps",
    "enclosure-tri-air-steps", "chimney-tri-water-steady", "passive-quad-air-steady",
    "stack-tet-solid-steady", "bridge-tri-solid-steady", "soak-hex-solid-steps",
    "chips-quad-air-steps", "pins-quad-water-cfl")


def build(index: int, kind: str, random: Random, small: bool) -> Case:
    family, mesh, fluid, timing = kind.split("-")
    draft = Draft(random, mesh, fluid, timing)
    FAMILIES[family].draw(draft)
    fewest, most = (2400, 11000) if draft.dimension == 3 else (500 if mesh == "tri" else 380, 3800)
    if small or timing == "cfl":
        most = 3 * fewest // 2
    return draft.finish(f"{index:03}-{kind}", round(draft.spread(fewest, most)))


def generate(seed: int, index: int) -> Case:
    """Blocks, triangles and tetrahedra take turns, and each goes through its families in turn."""
    random = Random(f"{seed}/{index}")
    turn, group = divmod(index, len(MESH_GROUPS))
    names = [name for name, family in FAMILIES.items()
             if set(family.meshes) & set(MESH_GROUPS[group])]
    name = names[(seed + turn + 5 * group) % len(names)]
    family = FAMILIES[name]
    mesh = random.choice([mesh for mesh in MESH_GROUPS[group] if mesh in family.meshes])
    fluid = random.choice(family.fluids)
    if random.random() < family.steady_share:
        timing = "steady"
    else:
        timing = "cfl" if family.fluids != SOLID and random.random() < 0.2 else "steps"
    return build(index, f"{name}-{mesh}-{fluid}-{timing}", random, small=False)


def quick(index: int) -> Case:
    return build(index, QUICK[index], Random(f"quick/{index}"), small=True)
