"""A periodic mesh is refused, unless the case says what its joined boundaries are to be."""

import subprocess

import pytest

from tests.simulation.folders import Folder

SQUARE = """
Point(1) = {0, 0, 0, 0.3}; Point(2) = {1, 0, 0, 0.3}; Point(3) = {1, 1, 0, 0.3};
Point(4) = {0, 1, 0, 0.3}; Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
"""
PERIODIC = SQUARE + """
Periodic Curve{2} = {4} Translate{1, 0, 0};
Physical Surface("body") = {1}; Physical Curve("held") = {1};
"""
SIDES = 'Physical Curve("left") = {4}; Physical Curve("right") = {2};\n'
CUBE = """
SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; MeshSize{PointsOf{Volume{1};}} = 0.6;
Periodic Surface{2} = {1} Translate{1, 0, 0};
Physical Volume("body") = {1}; Physical Surface("held") = {3};
Physical Surface("left") = {1}; Physical Surface("right") = {2};
"""


def folder_for(tmp_path, geometry, *options):
    (tmp_path / "mesh.geo").write_text(geometry)
    subprocess.run(["gmsh", "-v", "1", "-3", *options, "mesh.geo"], cwd=tmp_path, check=True)
    (tmp_path / "case.yaml").write_text("""
mesh: {type: gmsh, file: mesh.msh}
regions: {body: {material: {conductivity: 1}, boundaries: {held: {temperature: 1}}}}
time: steady
""")
    return Folder(tmp_path / "results", tmp_path / "case.yaml")


@pytest.mark.parametrize("options", ["-format msh41", "-format msh41 -bin", "-format msh22",
                                     "-format msh22 -bin", "-order 2"])
@pytest.mark.parametrize("geometry", [PERIODIC + SIDES, CUBE], ids=["2D", "3D"])
def test_joined_boundaries_are_refused_by_name(tmp_path, geometry, options):
    error = folder_for(tmp_path, geometry, *options.split()).run(status=2).err
    assert 'the mesh is periodic on "left", "right", but' in error


def test_so_are_those_with_no_name_and_on_two_ranks(tmp_path):
    error = folder_for(tmp_path, PERIODIC).run(status=2, ranks=2).err
    assert 'the mesh is periodic on "unnamed", but' in error


def test_a_condition_on_each_lets_the_case_run(tmp_path):
    folder = folder_for(tmp_path, PERIODIC + SIDES)
    left, right = (f"regions.body.boundaries.{side}={{heat_flux: 2}}" for side in ("left", "right"))
    assert 'periodic on "right", but' in folder.run(left, status=2).err
    held = folder.run(left, right).summary["regions"]["body"]["boundaries"]["held"]
    assert held["heat_flow"] == pytest.approx(-4, rel=1e-5)


@pytest.mark.parametrize("motion", ["{0, 0, 1}", "{{1, 0, 0}, {0, -1, 0}, 0.1}"],
                         ids=["prism", "wedge"])
def test_an_extrusion_is_not_periodic(tmp_path, motion):
    folder = folder_for(tmp_path, SQUARE + f"""
made[] = Extrude {motion} {{Surface{{1}}; Layers{{1}}; Recombine;}};
Physical Volume("body") = {{made[1]}}; Physical Surface("held") = {{made[2]}};
""")
    assert folder.run().summary["regions"]["body"]["temperature"]["mean"] == pytest.approx(1)
