"""The examples of docs/linalg.md, built as a user's project."""

import re

import pytest

from support import BUILD, ROOT, result, run


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("linalg")
    page = (ROOT / "docs" / "linalg.md").read_text()
    add_program, relaxed, rod, factors = re.findall(r"^```\w+\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    (folder / "rod.cpp").write_text(rod)
    (folder / "relaxed.cpp").write_text(relaxed)
    (folder / "factors.cpp").write_text(factors)
    (folder / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(user LANGUAGES CXX)\nfind_package(bsf 1 REQUIRED)\n"
        f"{add_program}target_sources(rod PRIVATE relaxed.cpp)\n"
        "add_executable(factors factors.cpp)\ntarget_link_libraries(factors bsf::linalg)\n"
    )
    run("cmake", "-S", folder, "-B", folder / "build", f"-Dbsf_DIR={BUILD}")
    run("cmake", "--build", folder / "build")
    return folder / "build"


@pytest.mark.parametrize("ranks", [1, 3])
def test_conjugate_gradients_over_the_farm(programs, tmp_path, ranks):
    (tmp_path / "rod.yaml").write_text("problem: rod\nparameters: {size: 99}\n")
    answer = result("run", tmp_path / "rod.yaml", program=programs / "rod", ranks=ranks)
    assert (answer["status"], answer["middle"]) == ("converged", pytest.approx(50 * 50 / 2))


def test_the_distributed_matrix(programs, tmp_path):
    (tmp_path / "relaxed.yaml").write_text("problem: relaxed\n")
    answer = result("run", tmp_path / "relaxed.yaml", program=programs / "rod")
    assert answer["values"] == pytest.approx([2.5, 4, 4.5, 4, 2.5])


def test_the_factorizations(programs):
    assert run(programs / "factors") == "1 2\n3 -1\n"
