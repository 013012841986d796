"""Families with no fluid."""

from .draft import Draft, in_series
from .materials import (ALUMINA, ALUMINIUM, COPPER, EPOXY, FOAM, GLASS, GREASE, METALS, SILICON,
                        STAINLESS)
from .shapes import Box, Rod, around, plane


def stack(d: Draft) -> None:
    """A die on a thin bond, a spreader and a cooled base."""
    d.size *= 2
    width, depth, die = d.between(1.6, 3), d.depth(1.6, 2.4), d.between(0.5, 1)
    base, spreader, bond = d.between(0.2, 0.5), d.between(0.1, 0.25), d.spread(0.003, 0.03)
    x, z = around(d.between(-0.2, 0.2), die), around(0, die)
    glue, metal = d.random.choice([GREASE, EPOXY]), d.random.choice([ALUMINIUM, ALUMINA, STAINLESS])
    d.add("base", metal, Box(around(0, width + 0.6), (-base, 0), around(0, depth)))
    d.add("spreader", COPPER, Box(around(0, width), (0, spreader), around(0, depth)))
    d.add("bond", glue, Box(x, (spreader, spreader + bond), z))
    d.add("die", SILICON, Box(x, (spreader + bond, spreader + bond + 0.1), z))
    coefficient, area = d.spread(50, 2e4), width * depth * d.size ** (d.dimension - 1)
    d.bound("base", "cooled", plane("y", -base),
            heat_transfer={"coefficient": coefficient, "ambient": d.ambient})
    path = [d.conductance(glue, die ** (d.dimension - 1) / bond), coefficient * area,
            d.conductance(metal, width * depth / base), d.conductance(COPPER, 2)]
    if d.chance(0.5):
        resistance = d.spread(1e-5, 1e-3)
        d.interfaces.append({"between": ["base", "spreader"], "contact_resistance": resistance})
        path.append(area / resistance)
    d.heat("die", in_series(*path))


def bridge(d: Draft) -> None:
    """Metal bolts that reach into, or through, a poor conductor behind a thin skin."""
    d.size *= 8
    width, depth, skin = d.between(1.5, 3), d.depth(0.8, 1.4), d.spread(0.01, 0.08)
    count, bolt, tip = d.random.randint(1, 2), d.between(0.15, 0.3), d.random.choice([0.6, 0.8, 1])
    metal = d.random.choice(METALS)
    d.add("core", d.random.choice([FOAM, EPOXY, GLASS]), Box((0, width), (0, 1), (0, depth)))
    d.add("skin", d.random.choice(METALS), Box((0, width), (-skin, 0), (0, depth)))
    for i in range(count):
        x = around(width * (i + d.between(0.35, 0.65)) / count, bolt)
        d.add("bolts", metal, Rod(Box(x, (0, tip), around(depth / 2, bolt)), 1))
    d.bound("skin", "inside", plane("y", -skin),
            heat_transfer={"coefficient": d.spread(8, 2000), "ambient": d.hot})
    if d.chance(0.5):
        d.bound("core", "outside", plane("y", 1), temperature=d.ambient)
    else:
        d.bound("core", "outside", plane("y", 1),
                heat_transfer={"coefficient": d.spread(5, 50), "ambient": d.ambient})


def soak(d: Draft) -> None:
    """An angle with an insert, which is plunged into hotter or colder surroundings."""
    d.size *= 3
    length, height, depth = d.between(2, 4), d.between(1.6, 3), d.depth(0.8, 1.5)
    d.add("body", d.random.choice([ALUMINIUM, STAINLESS, GLASS, EPOXY]),
          Box((0, length), (0, 1), (0, depth)), Box((0, d.between(0.3, 0.8)), (1, height),
                                                    (0, depth)))
    bore = d.between(0.3, 0.6)
    d.add("insert", d.random.choice([COPPER, STAINLESS, EPOXY]),
          Rod(Box(around(0.7 * length, bore), around(0.5, bore), (0, depth)), 2))
    start, surroundings = d.random.sample([d.ambient, d.hot], 2)
    for region in d.regions.values():
        region["initial"] = {"temperature": start}
    d.bound("body", "surface", Box(),
            heat_transfer={"coefficient": d.spread(10, 3000), "ambient": surroundings})
    if d.chance(0.3):
        d.regions["body"]["boundaries"]["surface"]["radiation"] = {"emissivity": 0.8,
                                                                   "ambient": surroundings}
    if d.chance(0.5):
        d.bound("body", "foot", plane("y", 0), temperature=surroundings)
