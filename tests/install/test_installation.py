"""What a user can do with an installation alone."""

import json
import re

from tests.verification.runs import ROOT, has_trilinos


def test_refers_to_neither_checkout_nor_build(prefix, build, shell):
    programs = [*prefix.glob("bin/*"), *prefix.glob("lib/**/*.so")]
    assert len(programs) > 10
    for program in programs:
        libraries = shell(f'ldd "{program}"')
        assert "not found" not in libraries
        assert str(build) not in libraries
    for file in prefix.glob("lib/cmake/heatseam/*"):
        assert str(ROOT) not in file.read_text()


def test_has_the_schema_and_examples_that_pass_their_check(prefix, shell):
    schema = json.loads((prefix / "share/heatseam/case.schema.json").read_text())
    if has_trilinos():  # Otherwise the command lacks some of the plugins that it describes.
        assert schema == json.loads(shell("heatseam schema"))
    for example in ROOT.glob("apps/examples/*.yaml"):
        shell(f"heatseam new case {example.stem}; heatseam check {example.name}")


def test_an_outside_plugin_vectorises_its_loops(shell, tmp_path):
    (tmp_path / "loops.cpp").write_text("#include <heatseam/fv/loops.hpp>\n")
    (tmp_path / "CMakeLists.txt").write_text("""
        cmake_minimum_required(VERSION 3.22)
        project(loops LANGUAGES CXX)
        find_package(heatseam REQUIRED)
        heatseam_add_plugin(loops loops.cpp)
        set_target_properties(loops PROPERTIES NO_SYSTEM_FROM_IMPORTED ON)
        target_compile_options(loops PRIVATE -Werror=unknown-pragmas)""")
    assert "-fopenmp-simd" in shell("cmake -B build; cmake --build build --verbose")


def test_a_new_coupler_conforms_and_a_wrong_one_does_not(shell, tmp_path):
    advice = shell("heatseam new coupler secant")
    report = shell("\n".join(re.findall(r"^  (.*)", advice, re.M)))
    assert "100% tests passed, 0 tests failed out of 2" in report

    shell("cd secant; heatseam run case.yaml --output results")
    summary = json.loads((tmp_path / "secant/results/summary.json").read_text())
    assert summary["coupling"]["type"] == "secant"
    assert abs(summary["interfaces"]["board/chip"]["heat_flow"] / -500 - 1) < 1e-6

    source = tmp_path / "secant/secant.cpp"
    text = source.read_text()
    assert len(text.splitlines()) < 80
    wrong = text.replace("while (!problem_.converged())", "while (iterations < 1)")
    assert wrong != text
    source.write_text(wrong)
    shell("cmake --build secant/build")
    assert "(Failed)" in shell("ctest --test-dir secant/build -E ranks", succeeds=False)
