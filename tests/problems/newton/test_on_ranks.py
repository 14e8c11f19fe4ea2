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


@pytest.mark.parametrize("scheme", [[], settings(parameters__scheme="matrix_free", parameters__grid="1,3")])
def test_bsf_check_finds_nothing(scheme):
    assert result("check", *WIDE, *scheme, "--iterations", 5)["findings"] == []


@pytest.mark.parametrize(
    ("asked", "ranks", "grid"), [("2,2", 4, [2, 2]), ("3,1", 3, [3, 1]), ("1,2", 2, [1, 2]), ("3,2", 1, [1, 1])]
)
def test_the_matrix_free_scheme_on_a_grid_of_ranks(asked, ranks, grid):
    answer = result("run", *WIDE, *settings(parameters__scheme="matrix_free", parameters__grid=asked), ranks=ranks)
    assert answer["objective"] == pytest.approx(answer["known_objective"], rel=1e-9)
    assert answer["newton"]["grid"] == grid
    assert not {"HessianProduct", "PackedProduct"} & {job["name"] for job in answer["farm"]["jobs"]}


def solution_bytes(tmp_path, *arguments, ranks):
    answer = result(*arguments, *settings(farm__reproducible=True), "--solution", tmp_path / "x.json", ranks=ranks)
    assert answer["status"] == "optimal"
    assert answer["newton"]["grid"] != [1, 1]
    return (tmp_path / "x.json").read_bytes(), answer["iterations"]


@pytest.mark.parametrize("kind", ["generated", "factorized", "file"])
def test_a_reproducible_run_has_the_same_bits_on_any_layout(tmp_path, kind):
    model = (WIDE[0], *settings(model__rows=100, model__columns=6000, model__density=0.3))
    words = ["run", *model, *settings(parameters__preconditioner="cholesky" if kind == "factorized" else "auto")]
    if kind == "file":
        assert bsf("generate", *model, "--output", tmp_path / "model.mps").returncode == 0
        words = ["solve", tmp_path / "model.mps", "--method", "newton"]
    alone = solution_bytes(tmp_path, *words, "--threads", 1, ranks=1)
    assert solution_bytes(tmp_path, *words, "--threads", 3, ranks=1) == alone
    moving = settings(farm__balance="dynamic", farm__master="dedicated")
    assert solution_bytes(tmp_path, *words, "--threads", 2, *moving, ranks=3) == alone
