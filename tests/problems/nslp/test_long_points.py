"""On several ranks a long point stays on the workers. It must take the way that it takes on the master of one."""

import json

import pytest

from support import bsf, result, settings

LENGTH = 4100
CUBE = {"generator": "cut_cube", "dimension": LENGTH}


def config_for(folder, model=CUBE, **sections):
    (folder / "config.yaml").write_text(json.dumps({"problem": "quest", "model": model, **sections}))
    return folder / "config.yaml"


def outcome(answer):
    return [answer["iterations"], answer["objective"], answer["residuals"]["primal"]]


@pytest.mark.parametrize(
    ("model", "options"),
    [
        (CUBE, ["--threads", 2]),
        ({"generator": "tall", "rows": 30, "columns": LENGTH}, settings(farm__master="dedicated")),
        ({"generator": "wide", "rows": 30, "columns": LENGTH, "density": 0.05}, []),
    ],
)
def test_it_takes_the_same_steps(model, options, tmp_path):
    config = config_for(tmp_path, model, parameters={"rule": "paper", "start": -300}, limits={"iterations": 8})
    alone, spread = result("run", config, code=1), result("run", config, *options, code=1, ranks=3)
    assert outcome(spread) == pytest.approx(outcome(alone), rel=1e-10)


def test_the_master_fetches_it_only_at_the_end(tmp_path):
    config = config_for(tmp_path, parameters={"rule": "paper"}, limits={"iterations": 8})
    calls = {job["name"]: job["calls"] for job in result("run", config, code=1, ranks=2)["farm"]["jobs"]}
    assert "Cimmino" not in calls
    assert calls["AddMoves"] > 4 * calls["GatherPoint"]


def test_it_follows_a_moving_model_and_resumes_on_one_rank(tmp_path):
    motion = {"speed": 50, "axis": 0, "turn": 1, "tick": 0.1, "duration": 1}
    words = ["run", config_for(tmp_path, parameters={"rule": "paper"}, motion=motion, limits={"iterations": 5})]

    def history(ranks):
        result(*words, "--checkpoint", tmp_path / f"saved-{ranks}", code=1, ranks=ranks)
        series = result(*words, "--resume", tmp_path / f"saved-{ranks}", code=1)["motion"]["history"]
        return series["violation"] + series["objective"]

    assert history(2) == pytest.approx(history(1), rel=1e-10)


def test_an_update_may_give_a_row_another_column(tmp_path):
    terms = " + ".join(f"x{j}" for j in range(LENGTH))
    (tmp_path / "model.lp").write_text(f"min\n {terms}\nst\n a: x0 + x1 >= 2\nend\n")
    update = {"coefficients": [["a", f"x{LENGTH - 1}", 1]], "row_lower": {"a": 50}, "cost": {"x0": 2}}
    words = ["track", tmp_path / "model.lp", "--method", "quest", "--updates", "-"]
    alone, spread = (
        [json.loads(line) for line in bsf(*words, input=json.dumps(update), ranks=ranks).stdout.splitlines()]
        for ranks in (1, 3)
    )
    assert [answer["status"] for answer in spread] == ["feasible"] * 2
    assert spread[1]["objective"] == pytest.approx(alone[1]["objective"])


@pytest.mark.parametrize("problem", ["quest", "nslp"])
def test_it_comes_back_for_the_projection(problem, tmp_path):
    """The steps towards these two rows cancel, so only the projection can show that they conflict."""
    terms = " + ".join(f"x{j}" for j in range(LENGTH))
    (tmp_path / "model.lp").write_text(f"min\n x0\nst\n a: {terms} <= 1\n b: {terms} >= 5\nend\n")
    assert result("run", config_for(tmp_path, {"file": "model.lp"}, problem=problem), ranks=2)["status"] == "infeasible"
