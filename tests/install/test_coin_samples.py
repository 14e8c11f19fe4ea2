"""The public models that come with CoinUtils, so that a clone with no other models is still tested on real ones."""

from pathlib import Path

import pytest

from support import bsf, result

SAMPLES = Path("/usr/share/coin/Data/Sample")
pytestmark = pytest.mark.skipif(not SAMPLES.is_dir(), reason="needs the package coinor-libcoinutils-dev")

# The optima as Clp gives them. That of e226 includes the objective's constant.
NETLIB = {"afiro": -464.7531429, "brandy": 1518.509896, "e226": -11.63892907, "finnis": 172791.0656}
RELAXED_MIPLIB = {"lseu": 834.6823529, "p0033": 2520.571739, "p0201": 6875, "p0548": 315.254902}
METHODS = ["auto", "simplex", "tableau", "newton", "ipm"]


def solve_and_verify(name, method, folder, ranks=1):
    model, solution = SAMPLES / f"{name}.mps", folder / "solution.json"
    answer = result("solve", model, "--method", method, "--threads", 1, "--solution", solution, ranks=ranks)
    assert bsf("verify", model, solution).returncode == 0
    return answer["status"], answer["objective"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", NETLIB)
def test_netlib(name, method, tmp_path):
    assert solve_and_verify(name, method, tmp_path) == ("optimal", pytest.approx(NETLIB[name], rel=1e-7))


@pytest.mark.parametrize("method", ["simplex", "tableau", "newton", "ipm", "nslp"])
def test_on_two_ranks(method, tmp_path):
    assert solve_and_verify("afiro", method, tmp_path, ranks=2) == ("optimal", pytest.approx(NETLIB["afiro"], rel=1e-7))


@pytest.mark.parametrize("method", METHODS)
def test_an_infeasible_model_comes_with_a_ray(method, tmp_path):
    assert solve_and_verify("galenet", method, tmp_path)[0] == "infeasible"


@pytest.mark.parametrize("name", RELAXED_MIPLIB)
def test_relaxed_miplib(name):
    answer = result("solve", SAMPLES / f"{name}.mps", "--relax")
    assert (answer["status"], answer["objective"]) == ("optimal", pytest.approx(RELAXED_MIPLIB[name], rel=1e-7))
