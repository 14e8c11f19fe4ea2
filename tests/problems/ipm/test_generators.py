"""The generators of block models, and `wide` with other optima: the same model by every road."""

import pytest

from support import ROOT, bsf, refusal, result, settings

CONFIG = ROOT / "configs" / "ipm.yaml"
MODELS = [
    "{generator: stochastic, scenarios: 1}",
    "{generator: stochastic, scenarios: 7, seed: 2}",
    "{generator: periods, periods: 1}",
    "{generator: periods, periods: 5, seed: 2}",
    "{generator: wide, rows: 20, columns: 300, support: 0}",
    "{generator: wide, rows: 20, columns: 300, support: 1}",
]


@pytest.mark.parametrize("model", MODELS)
def test_the_ranks_build_the_model_of_the_file(tmp_path, model):
    assert bsf("generate", CONFIG, *settings(model=model), "--output", tmp_path / "model.mps").returncode == 0
    optimum = result("solve", tmp_path / "model.mps", "--method", "simplex")["objective"]
    for method in ("ipm", "newton"):
        answer = result("run", CONFIG, *settings(model=model, problem=method), "--threads", 3)
        assert (answer["status"], answer["objective"]) == ("optimal", pytest.approx(optimum, rel=1e-7))
        assert ("known_objective" in answer) == ("support: 1" in model)
        assert answer.get("known_objective", optimum) == pytest.approx(optimum, rel=1e-9)


@pytest.mark.parametrize("model", ["{generator: stochastic, scenarios: 150}", "{generator: periods, periods: 48}"])
def test_the_blocks_are_found_and_shared_out(model):
    answer = result("run", CONFIG, *settings(model=model), "--threads", 2)
    assert answer["status"] == "optimal"
    assert answer["ipm"]["share_on_master"] < 0.5


def test_too_many_blocks_are_refused():
    assert "`periods` can be" in refusal("run", CONFIG, *settings(model="{generator: periods, periods: 1e8}"))
