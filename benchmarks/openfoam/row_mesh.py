"""A 2D mesh made of one row of blocks, and profiles along it."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .dictionary import Array, Entries, write
from .running import run


class Span(NamedTuple):
    """Cells in geometric progression; `ratio` is last width over first width."""

    start: float
    stop: float
    cells: int
    ratio: float = 1.0

    def centres(self) -> Array:
        widths = np.geomspace(1, self.ratio, self.cells)
        widths *= (self.stop - self.start) / widths.sum()
        return self.start + np.cumsum(widths) - widths / 2


def make_mesh(root: Path, region: str, xs: list[Span], y: Span, sides: Entries) -> int:
    """Mesh a row of blocks and return the cell count.

    `sides` names the patch on the left, on the right, on top, and under each block.
    """
    edges = [xs[0].start] + [x.stop for x in xs]
    points = [(x, v, z) for x in edges for v in (y.start, y.stop) for z in (0, 1)]
    last = 4 * len(xs)
    faces = [(sides["left"], (0, 1, 3, 2)),
             (sides["right"], (last, last + 2, last + 3, last + 1))]
    blocks: list[Any] = []
    for i, (x, bottom) in enumerate(zip(xs, sides["bottom"])):
        a = 4 * i
        blocks += ["hex", [a + j for j in (0, 4, 6, 2, 1, 5, 7, 3)],
                   (x.cells, y.cells, 1), "simpleGrading", (x.ratio, y.ratio, 1)]
        faces += [(bottom, (a, a + 4, a + 5, a + 1)),
                  (sides["top"], (a + 2, a + 3, a + 7, a + 6))]
    boundary: list[Any] = []
    for name in dict(faces):
        patch: Entries = {"type": "patch", "faces": [f for n, f in faces if n == name]}
        if region and name == "interface":
            patch.update(type="mappedWall", sampleMode="nearestPatchFace", samplePatch=name,
                         sampleRegion="solid" if region == "fluid" else "fluid")
        boundary += [name, patch]
    write(root / "system" / region / "blockMeshDict", {
        "vertices": points, "blocks": blocks, "boundary": boundary,
        "defaultPatch": {"name": "planes", "type": "empty"},
    })
    run(root, "blockMesh", *(["-region", region] if region else []))
    return y.cells * sum(x.cells for x in xs)


def midline(field: Array) -> Array:
    """Interpolate to the middle of the first (uniform) axis."""
    return (field[(len(field) - 1) // 2] + field[len(field) // 2]) / 2


def sample(at: Any, span: Span, values: Array, ends: tuple[float, float]) -> list[float]:
    x = np.r_[span.start, span.centres(), span.stop]
    return np.interp(at, x, np.r_[ends[0], values, ends[1]]).round(6).tolist()
