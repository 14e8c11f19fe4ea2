"""Newton's data stay on the ranks: its answer, its certificate, and what the master sends."""

import pytest

from support import ROOT, bsf, result, settings

WIDE = (ROOT / "configs" / "newton.yaml", *settings(model__rows=60, model__columns=900, model__density=0.2))
TRANSPORT = (ROOT / "configs" / "transport.yaml", *settings(problem="newton", model__sources=7, model__sinks=11))
ON_THE_MASTER = {"CollectFrameTerms", "GatherFrame", "GatherAnswer", "Fetch", "DotLines", "SumLines"}


@pytest.mark.parametrize("model", [WIDE, TRANSPORT], ids=["wide", "transport"])
def test_no_vector_over_the_columns_comes_to_the_master(model):
    jobs = {job["name"] for job in result("run", *model, ranks=3)["farm"]["jobs"]}
    assert "CheckPrices" in jobs
    assert not jobs & ON_THE_MASTER


@pytest.mark.parametrize(
    ("model", "scheme", "ranks"),
    [(WIDE, "auto", 1), (WIDE, "cell", 4), (TRANSPORT, "matrix_free", 3)],
    ids=["wide", "wide-in-copies", "transport"],
)
def test_an_answer_from_the_ranks_is_verified_against_the_file(tmp_path, model, scheme, ranks):
    file, solution = tmp_path / "model.mps", tmp_path / "answer.json"
    assert bsf("generate", *model, "--output", file).returncode == 0
    answer = result("run", *model, *settings(parameters__scheme=scheme), "--solution", solution, ranks=ranks)
    verdict = result("verify", file, solution)
    assert verdict["status"] == "optimal"
    assert verdict["objective"] == pytest.approx(answer["objective"], rel=1e-13)


def test_bsf_check_finds_nothing():
    assert result("check", *WIDE)["findings"] == []
