"""Opens reports in headless Chromium, and compares what they show with exact solutions."""

import json
import re
from pathlib import Path
from urllib.parse import unquote

import pytest
from browser import Browser
from tests.verification.runs import EXAMPLES

MARKUP = "</script><!--<b id=\"made\">é & \\"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium = Browser(tmp_path_factory.mktemp("profile"))
    yield chromium
    chromium.close()


@pytest.fixture
def page(browser):
    yield Page(browser)
    assert browser.complaints() == []


def numbers(text):
    return list(map(float, re.findall(r"-?\d[\d.]*(?:e-?\d+)?", text.replace("−", "-"))))


class Page:
    def __init__(self, browser):
        self.browser = browser

    def open(self, folder):
        self.browser.open(folder / "report.html")
        assert self.browser.complaints() == []

    def each(self, selector, member="textContent"):
        return self.browser.evaluate(
            f"[...document.querySelectorAll({selector!r})].map((node) => node.{member})")

    def in_card(self, title, expression):
        return self.browser.evaluate(
            f"[...document.querySelectorAll('.card')].find((card) => "
            f"card.querySelector('h3')?.textContent.startsWith({title!r})).{expression}")

    def row(self, *first):
        """The numbers in the first row of any table that has these cells."""
        rows = [text.split("\t") for text in self.each("tr", "innerText")]
        row = next(row for row in rows if all(cell in row for cell in first))
        return numbers(" ".join(cell for cell in row if cell not in first))

    def place(self, title, selector, across, up):
        self.in_card(title, "scrollIntoView()")
        box = self.in_card(title, f"querySelector('{selector}').getBoundingClientRect().toJSON()")
        return box["left"] + across * box["width"], box["bottom"] - up * box["height"]

    def hover(self, title, selector, across, up):
        """The numbers that a figure shows with the pointer at these shares of one of its parts."""
        self.browser.mouse("Moved", *self.place(title, selector, across, up))
        return numbers(self.in_card(title, "querySelector('.readout').textContent"))

    def drag(self, title, start, end):
        start, end = self.place(title, "canvas", *start), self.place(title, "canvas", *end)
        self.browser.mouse("Pressed", *start, button="left", buttons=1)
        self.browser.mouse("Moved", *end, button="left", buttons=1)
        self.browser.mouse("Released", *end, button="left")

    def colour(self, title, across, up):
        """The red, green and blue of a picture at these shares of its width and height."""
        self.in_card(title, "querySelector('canvas').id = 'picture'")
        return self.browser.evaluate(f"""{{
            const pixel = new OffscreenCanvas(1, 1).getContext('2d');
            pixel.drawImage(picture, {-across} * picture.width, {up - 1} * picture.height);
            picture.removeAttribute('id');
            [...pixel.getImageData(0, 0, 1, 1).data];
        }}""")


def couette(cells=8, depth=None, wall="wall"):
    """Oil that slides along a wall, u = 3 y. Heat crosses both, so with a conductivity of 2 in the
    wall T = 310 - 20 y in the oil and 310 - 10 y in the wall, and the flux is 20."""
    end = {"temperature": "y > 0 ? 310 - 20 * y : 310 - 10 * y"}
    z = {"z": {"points": [0, 1], "cells": [depth]}} if depth else {}
    more = [0] if depth else []
    return {
        "title": "Oil on a wall",
        "parameters": {"k": 2},
        "mesh": {"type": "blocks", "x": {"points": [0, 2], "cells": [cells]},
                 "y": {"points": [-1, 0, 1], "cells": [cells, cells], "grading": [1, 3]}, **z,
                 "regions": {"oil": {"y": [0, 1]}, wall: {"y": [-1, 0]}}},
        "regions": {
            "oil": {"material": {"density": 1, "viscosity": 1, "conductivity": 1,
                                 "specific_heat": 1},
                    "flow": {"type": "prescribed", "velocity": ["3 * y", 0, *more]},
                    "boundaries": {"xmin": end, "ymax": end}},
            wall: {"material": {"conductivity": "k"}, "boundaries": {"ymin": end}}},
        "time": "steady",
        "output": {"probes": {"middle": [1, 0.5, *more]},
                   "lines": {"across": {"from": [1, -1, *more], "to": [1, 1, *more]}}},
    }


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_2d_run_shows_its_fields_curves_and_numbers(heatseam, page, ranks):
    page.open(heatseam(couette(), ranks=ranks))

    assert page.each("h1") == ["Oil on a wall"] and page.each(".status") == ["Finished"]
    assert page.row("wall")[:4] == pytest.approx([64, 310, 315, 320])
    assert page.row("oil/wall", "wall to oil")[:3] == pytest.approx([2, 310, 40])
    assert page.row("Conducted through ymin") == pytest.approx([40])
    assert page.row("middle")[:5] == pytest.approx([1, 0.5, 300, 1.5, 0])

    for across, up in [(0.1, 0.03), (0.5, 0.45), (0.3, 0.6), (0.9, 0.9)]:
        value, x, y = page.hover("Temperature", "canvas", across, up)
        assert (x, y) == pytest.approx((2 * across, 2 * up - 1), abs=0.01)
        assert value == pytest.approx(310 - (20 if y > 0 else 10) * y, abs=0.05)
    speed, _, y = page.hover("Speed", "canvas", 0.5, 0.8)
    assert speed == pytest.approx(3 * y, abs=0.01)
    hot, cold = page.colour("Temperature", 0.5, 0.02), page.colour("Temperature", 0.5, 0.98)
    assert hot[0] > 2 * hot[2] and cold[2] > 2 * cold[0]

    streamlines = "".join(page.each(".streamlines", "getAttribute('d')"))
    long_lines = [numbers(line) for line in streamlines.split("M") if line.count("L") > 100]
    assert len(long_lines) > 5 and all(len(set(line[1::2])) == 1 for line in long_lines)

    assert page.hover("Heat flux from wall to oil", ".series", 0.5, 0.5)[0] == pytest.approx(20)
    assert page.hover("Temperature on oil/wall", ".series", 0.5, 0.5)[0] == pytest.approx(310)
    assert page.hover("Temperature along across", ".series", 0, 1) == pytest.approx([320, -1])
    assert {"Temperature at the probes", "Velocity along across"} <= set(page.each("h3"))

    page.drag("Temperature", (0.5, 0.5), (0.75, 0.75))
    zoomed = page.hover("Temperature", "canvas", 0.5, 0.5)
    assert zoomed == pytest.approx([305, 1.25, 0.25], abs=0.1)


def test_a_3d_run_shows_slices_and_its_interface(heatseam, page):
    case = couette(depth=4)
    case["interfaces"] = [{"between": ["oil", "wall"], "contact_resistance": 1.5}]
    del case["regions"]["oil"]["boundaries"]["xmin"]
    case["regions"]["oil"]["flow"]["velocity"] = [0, 0, 0]
    page.open(heatseam(case, ranks=2))

    # The contact resistance halves the flux.
    for axis in "xz":
        assert page.hover(f"Temperature at {axis}", "canvas", 0.4, 0.75)[0] == pytest.approx(
            295, abs=0.1)
    assert page.hover("Heat flux from wall", "canvas", 0.5, 0.5) == pytest.approx([10])
    page.drag("Temperature on oil/wall", (0.5, 0.5), (0.6, 0.4))
    assert page.hover("Temperature on oil/wall", "canvas", 0.5, 0.5) == pytest.approx([300])
    page.in_card("Temperature on", "querySelector('select').selectedIndex = 1")
    page.in_card("Temperature on", "querySelector('select').onchange()")
    assert page.hover("Temperature on oil/wall", "canvas", 0.5, 0.5) == pytest.approx([315])


def test_a_linear_field_on_triangles_is_drawn_as_it_is(heatseam, page):
    mesh = EXAMPLES / "tube.msh"
    linear = {"temperature": "300 + 2000 * x + 5000 * y"}
    page.open(heatseam({
        "mesh": {"type": "gmsh", "file": str(mesh), "scale": 0.01},
        "regions": {name: {"material": {"conductivity": 1, "density": 1e9, "specific_heat": 1e9},
                           "initial": linear} for name in ("air", "tube")},
        "time": {"end": 1, "step": 1}, "output": {"probes": {"wake": [0.011, 0.002]}}}))
    assert page.row("wake") == pytest.approx([11, 2, 332], abs=0.01)
    for across in (0.03, 0.2, 0.5, 0.8):
        value, x, y = page.hover("Temperature", "canvas", across, 0.5)
        assert value == pytest.approx(300 + 2 * x + 5 * y, abs=0.06)


def test_a_transient_run_leads_with_its_highest_temperature_at_any_time(heatseam, page):
    """An insulated body of 1 J/K that gains sin(t) W is at 301 - cos(t)."""
    case = {"mesh": {"type": "blocks", "x": {"points": [0, 1], "cells": [2]},
                     "y": {"points": [0, 1], "cells": [2]}, "regions": {"body": {}}},
            "regions": {"body": {"material": {"conductivity": 1, "density": 1, "specific_heat": 1},
                                 "initial": {"temperature": 300}, "power": "sin(t)"}},
            "time": {"end": "2 * pi", "step": "pi / 100"}}
    page.open(heatseam(case))
    assert numbers(page.each(".tile")[0]) == pytest.approx([302, 3.14159], abs=2e-3)
    assert page.hover("Highest temperature in each", ".series", 0.5, 1)[0] == pytest.approx(
        302, abs=0.01)


def test_a_large_mesh_is_drawn_from_fewer_points(heatseam, page):
    folder = heatseam({
        "mesh": {"type": "blocks", "x": {"points": [0, 1], "cells": [500]},
                 "y": {"points": [0, 1], "cells": [400]}, "regions": {"disc": {}}},
        "regions": {"disc": {"material": {"density": 1, "viscosity": 1},
                             "flow": {"type": "prescribed", "velocity": ["y", "-x"]}}},
        "time": {"end": 1e-4, "step": 1e-4}})
    assert (folder / "report.html").stat().st_size < 2.5e6
    page.open(folder)
    speed, x, y = page.hover("Speed", "canvas", 0.3, 0.4)
    assert (speed, x, y) == pytest.approx((0.5, 0.3, 0.4), abs=0.005)
    assert not any("Temperature" in title for title in page.each("h3"))


def test_names_stay_text(heatseam, page):
    case = {**couette(wall=MARKUP), "title": MARKUP}
    case["output"] = {"probes": {f"={MARKUP},": [1, 0.5]},
                      "lines": {MARKUP: {"from": [0, 0], "to": [1, 1]}}}
    page.open(heatseam(case))
    assert page.each("h1") == page.each("title") == [MARKUP]
    assert page.each("#made") == []
    assert MARKUP in page.each("svg .tag") and f"={MARKUP}," in page.each(".legend span")
    assert f"Temperature along {MARKUP}" in page.each("h3")


def test_a_failed_run_says_so_and_why(heatseam, page):
    case = couette()
    case["regions"]["oil"].update(flow={}, boundaries={"ymax": {"velocity": [30, 0]}})
    case["solver"] = {"max_iterations": 3}
    page.open(heatseam(case, status=3))
    assert page.each(".status") == ["Failed"]
    [notice] = page.each(".notice.failed")
    assert "converge" in notice and "not the final answer" in notice
    ticks = page.in_card("Residuals", "querySelector('svg').textContent")
    assert ticks.startswith("123")


def test_a_run_with_no_good_fields_still_has_a_report(heatseam, page):
    case = couette()
    case["regions"]["oil"].update(flow={}, boundaries={"ymax": {"velocity": [1e200, 0]}})
    page.open(heatseam(case, status=3))
    assert page.each(".status") == ["Failed"] and page.each("canvas") == []
    assert "diverged" in page.each(".notice.failed")[0]


def test_a_sweep_compares_its_runs(heatseam, page):
    page.open(heatseam(couette(), "--vary", "parameters.k=2,4,-1", command="sweep", status=2))
    assert page.each(".status") == ["Finished", "Finished", "Failed"]
    assert "k = -1" in page.each(".notice")[0]
    assert 40 in page.row("2")
    assert page.hover("Heat from wall to oil", ".series", 0, 0) == pytest.approx([40, 2])
    assert page.in_card("Temperature along across", "querySelectorAll('.series').length") == 2

    first, _ = page.each("a", "pathname")
    page.open(Path(unquote(first)).parent)
    assert page.row("oil/wall", "wall to oil")[:3] == pytest.approx([2, 310, 40])


def test_a_heated_stream_shows_its_resistance_and_pressure_drop(heatseam, page):
    folder = heatseam({
        "mesh": {"type": "blocks", "x": {"points": [0, 2], "cells": [8]},
                 "y": {"points": [-1, 0, 1], "cells": [2, 8]},
                 "regions": {"oil": {"y": [0, 1]}, "floor": {"y": [-1, 0]}}},
        "regions": {
            "oil": {"material": {"density": 1, "viscosity": 1, "conductivity": 1,
                                 "specific_heat": 9},
                    "flow": {}, "boundaries": {"xmin": {"velocity": [1, 0], "temperature": 300},
                                               "xmax": {"pressure": 0}}},
            "floor": {"material": {"conductivity": 5}, "power": 10}},
        "time": "steady"})
    page.open(folder)
    summary = json.loads((folder / "summary.json").read_text())
    tiles = {text.split("\n")[0]: numbers(text)[0] for text in page.each(".tile", "innerText")}
    rise = summary["regions"]["floor"]["temperature"]["max"] - 300
    assert tiles["Thermal resistance"] == pytest.approx(rise / 10, rel=1e-3)
    oil = summary["regions"]["oil"]
    assert tiles["Pressure drop"] == pytest.approx(oil["pressure_drop"], rel=1e-3)
    shown = numbers(page.in_card("Values on the boundaries", "innerText"))
    assert pytest.approx(oil["boundaries"]["xmax"]["bulk_temperature"], abs=0.01) in shown
