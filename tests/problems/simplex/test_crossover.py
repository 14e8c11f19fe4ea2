"""`parameters.vertex` takes any method's optimum to a vertex, by pushes."""

import json

import pytest

from support import MODELS, ROOT, bsf, expected, needs_models, result, settings

VERTEX = settings(parameters__vertex=True)
OPTIMA = {row["file"]: float(row["objective"]) for row in expected("netlib")}


@pytest.mark.parametrize(("method", "ranks"), [("ipm", 1), ("newton", 1), ("newton", 2), ("auto", 1)])
def test_an_optimal_face_is_left_for_one_of_its_vertices(tmp_path, method, ranks):
    """The planted optimum has three nonzeros a row, and a vertex one."""
    model = settings(problem=method, model__rows=100, model__columns=3000, model__density=0.2, parameters="")
    file = tmp_path / "vertex.json"
    answer = result("run", ROOT / "configs" / "newton.yaml", *model, *VERTEX, "--solution", file, ranks=ranks)
    assert answer["objective"] == pytest.approx(answer["known_objective"], rel=1e-11)
    assert sum(column["value"] != 0 for column in json.loads(file.read_text())["columns"]) <= 100
    assert answer["crossover"]["pushes"] >= 100
    assert answer["crossover"]["pivots"] <= 10


@needs_models
@pytest.mark.parametrize("method", ["ipm", "newton"])
@pytest.mark.parametrize("name", ["boeing2", "brandy", "capri", "fit1p", "recipe", "sctap1"])
def test_netlib(tmp_path, name, method):
    file, solution = f"netlib/{name}.mps.gz", tmp_path / "vertex.json"
    answer = result("solve", MODELS / file, "--method", method, *VERTEX, "--solution", solution)
    assert answer["objective"] == pytest.approx(OPTIMA[file], rel=1e-9)
    assert "crossover" in answer
    assert answer["residuals"]["gap"] < 1e-11
    assert bsf("verify", MODELS / file, solution).returncode == 0
