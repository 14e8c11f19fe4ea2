"""The interior-point method on generated and public models; problems/lp has the tests of all methods."""

import pytest

from support import MODELS, ROOT, bsf, expected, needs_models, result, settings

CONFIG = ROOT / "configs" / "ipm.yaml"
SMALL = settings(model__rows=80, model__columns=1500, model__density=0.2)
# Among them: free and boxed columns, ranges, dependent rows, dense columns, a dense matrix and bad scaling.
NETLIB = ["afiro", "boeing2", "brandy", "capri", "degen3", "fit1d", "fit2p", "greenbea", "israel", "modszk1", "pilot4"]
OPTIMA = {row["file"]: float(row["objective"]) for row in expected("netlib")}


def planted(*arguments, ranks=1):
    answer = result("run", CONFIG, *SMALL, *arguments, ranks=ranks)
    assert answer["status"] == "optimal"
    assert answer["objective"] == pytest.approx(answer["known_objective"], rel=1e-8)
    assert "refined" not in answer
    return answer


@pytest.mark.parametrize(("ranks", "threads", "master"), [(1, 1, "works"), (1, 3, "works"), (3, 1, "dedicated")])
def test_reaches_the_planted_objective(ranks, threads, master):
    assert planted("--threads", threads, *settings(farm__master=master), ranks=ranks)["iterations"] < 20


def test_a_tall_dense_model_is_factorized_by_its_columns():
    answer = result("run", CONFIG, *settings(model="{generator: tall, rows: 2000, columns: 20}"))
    assert answer["objective"] == pytest.approx(answer["known_objective"], rel=1e-7)
    assert answer["ipm"]["factor_entries"] <= 20 * 21 / 2


def test_a_checkpoint_resumes_on_other_ranks(tmp_path):
    saved, steps = tmp_path / "saved", planted()["iterations"]
    stopped = result("run", CONFIG, *SMALL, *settings(limits__iterations=steps - 2), "--checkpoint", saved, code=1)
    assert stopped["status"] == "iteration_limit"
    resumed = planted("--resume", saved, ranks=2)
    assert steps - 2 < resumed["iterations"] <= steps + 1
    assert resumed["ipm"]["factorizations"] <= 4


@needs_models
@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("name", NETLIB)
def test_netlib(name, presolve):
    file = f"netlib/{name}.mps.gz"
    answer = result("solve", MODELS / file, "--method", "ipm", "--threads", 1, *settings(parameters__presolve=presolve))
    assert answer["status"] == "optimal"
    assert answer["objective"] == pytest.approx(OPTIMA[file], rel=1e-7)


@needs_models
@pytest.mark.parametrize("name", ["bgdbg1", "bgprtr", "chemcom", "forest6", "galenet", "itest6", "klein1"])
def test_infeasible_models_come_with_a_ray(name, tmp_path):
    model = MODELS / "infeasible" / f"{name}.mps.gz"
    assert result("solve", model, "--method", "ipm", "--solution", tmp_path / "s.json")["status"] == "infeasible"
    assert bsf("verify", model, tmp_path / "s.json").returncode == 0
