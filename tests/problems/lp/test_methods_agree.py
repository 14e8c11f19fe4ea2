"""Every method, with and without presolve, against known optima and GLPK's exact arithmetic.

BSF_SEEDS sets how many models of each kind are drawn. A failure names its model's file.
"""

import functools
import json
import os
import shutil
import subprocess

import pytest

from support import bsf, settings
from support.small_models import KINDS, beale, draw_model, klee_minty

SEEDS = int(os.environ.get("BSF_SEEDS", "20"))
METHODS = ("simplex", "tableau", "newton", "ipm", "nslp", "auto")


@functools.cache
def variants(method):
    """The options that turn presolve on and off, for a method that has it."""
    described = bsf("describe", method)
    assert described.returncode == 0, described.stderr
    return [settings(parameters__presolve=on) for on in ("true", "false")] if "presolve" in described.stdout else [[]]


def disagreements(method, file, status, objective):
    wanted = (status, pytest.approx(objective, rel=1e-7, abs=1e-7) if status == "optimal" else None)
    for options in variants(method):
        done = bsf("solve", file, "--method", method, *options, "--time-limit", 10, "--quiet", "--json", "-")
        answer = json.loads(done.stdout or "{}")
        found = (answer.get("status"), answer["objective"] if answer.get("status") == "optimal" else None)
        if found != wanted:
            yield f"{file} {' '.join(options)}: {found}, not {wanted} {done.stderr}"


def exact_answer(file):
    output = file.with_suffix(".glpk")
    subprocess.run(["glpsol", "--exact", "--freemps", file, "--write", output], capture_output=True, check=True)
    primal, dual, objective = next(line for line in output.read_text().splitlines() if line[0] == "s").split()[4:]
    return "infeasible" if primal == "n" else {"f": "optimal", "n": "unbounded"}[dual], float(objective)


@pytest.fixture(scope="module", params=KINDS)
def drawn(request, tmp_path_factory):
    """Models of one kind: each one's file, status and objective."""
    if not shutil.which("glpsol"):
        pytest.skip("needs glpsol")
    folder = tmp_path_factory.mktemp(request.param)
    files = [folder / f"{seed}.mps" for seed in range(SEEDS)]
    for seed, file in enumerate(files):
        file.write_text(draw_model(request.param, seed).mps())
    cases = [(file, *exact_answer(file)) for file in files]
    if request.param != "plain":
        promised = request.param if request.param in ("infeasible", "unbounded") else "optimal"
        assert {status for _, status, _ in cases} == {promised}
    return cases


@pytest.mark.parametrize("method", METHODS)
def test_agrees_with_exact_arithmetic(method, drawn):
    assert [line for case in drawn for line in disagreements(method, *case)] == []


@pytest.mark.parametrize("method", METHODS)
def test_solves_beales_cycling_example(method, tmp_path):
    file = tmp_path / "beale.mps"
    file.write_text(beale().mps())
    assert list(disagreements(method, file, "optimal", -0.05)) == []


@pytest.mark.parametrize("method", ["simplex", "tableau", "auto"])
def test_solves_klee_minty_cubes(method, tmp_path):
    for n in range(1, 21):
        file = tmp_path / f"cube{n}.mps"
        file.write_text(klee_minty(n).mps())
        assert list(disagreements(method, file, "optimal", -(5.0**n))) == []
