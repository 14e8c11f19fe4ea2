"""No method gives a false answer on models whose numbers span many powers of ten, and units change no answer.

BSF_SEEDS sets how many models of each kind are drawn. A failure names its model's file.
"""

import dataclasses
import json
import os

import highspy
import pytest

from support import MODELS, NO_MODELS, bsf, expected
from support.exact import solve_exactly
from support.hard_models import TRAPS, draw_trap, in_other_units, rounded_model
from support.small_models import INF, SmallModel, draw_model

SEEDS = int(os.environ.get("BSF_SEEDS", "20"))
METHODS = ("auto", "simplex", "tableau", "newton", "ipm", "nslp")
MUST_ANSWER = ("auto", "simplex")
DEFINITE = ("optimal", "infeasible", "unbounded")


def faults(method, file, status, objective):
    """What is wrong with a method's answer: it is false, it does not verify, or there is none and must be."""
    solution = file.with_suffix(".json")
    done = bsf("solve", file, "--method", method, "--time-limit", 10, "--quiet", "--solution", solution, "--json", "-")
    answer = json.loads(done.stdout)
    if answer["status"] not in DEFINITE and method not in MUST_ANSWER:
        return
    found = (answer["status"], answer["objective"] if answer["status"] == "optimal" else None)
    wanted = (status, objective if status == "optimal" else None)
    if found != wanted:
        yield f"{file}: {found}, not {wanted}"
    elif (checked := bsf("verify", file, solution)).returncode != 0:
        yield f"{file}: {checked.stdout}"


def written(folder, seed, model):
    file = folder / f"{seed}.mps"
    file.write_text(model.mps())
    return file


def near(objective, unit=1.0):
    """An optimum of zero has no digits to compare, so it is held to the objective's unit."""
    return objective if objective is None else pytest.approx(objective, rel=1e-6, abs=0 if objective else 1e-9 * unit)


@pytest.fixture(scope="module", params=TRAPS)
def trapped(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    models = [draw_trap(request.param, seed) for seed in range(SEEDS)]
    answers = [solve_exactly(model) for model in models]
    assert len({status for status, _ in answers}) > 1
    return [(written(folder, seed, models[seed]), status, near(value)) for seed, (status, value) in enumerate(answers)]


@pytest.mark.parametrize("method", METHODS)
def test_agrees_with_rational_arithmetic(method, trapped):
    assert [line for case in trapped for line in faults(method, *case)] == []


@pytest.fixture(scope="module", params=["plain", "degenerate", "free", "infeasible", "unbounded"])
def rescaled(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    cases = []
    for seed in range(SEEDS // 2):
        status, value = solve_exactly(draw_model(request.param, seed))
        model, factor = in_other_units(request.param, seed)
        cases.append((written(folder, seed, model), status, near(value and value * factor, factor)))
    return cases


@pytest.mark.parametrize("method", METHODS)
def test_units_do_not_change_the_answer(method, rescaled):
    assert [line for case in rescaled for line in faults(method, *case)] == []


@pytest.mark.parametrize("method", METHODS)
def test_a_dependent_row_that_is_rounded_to_ten_digits_changes_nothing(method, tmp_path):
    for seed in range(SEEDS):
        rounded, independent = rounded_model(seed, 10)
        status, value = solve_exactly(independent)
        assert list(faults(method, written(tmp_path, seed, rounded), status, near(value))) == []


@pytest.mark.parametrize("method", METHODS)
def test_answers_the_collection_of_hard_models(method, tmp_path):
    rows = expected("numerics")
    if not rows:
        pytest.skip(NO_MODELS)
    for row in rows:
        file = tmp_path / row["file"].split("/")[1]
        file.symlink_to(MODELS / row["file"])
        objective = near(float(row["objective"])) if row["status"] == "optimal" else None
        assert list(faults(method, file, row["status"], objective)) == []


def is_optimal_in_highs(file):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(file))
    highs.run()
    return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal


def test_presolves_finding_cannot_forbid_optimal_if_ten_digit_data_are_to_solve_in_any_units(tmp_path):
    """One model is infeasible as presolve finds, and is also a feasible one rounded to ten digits, which HiGHS solves
    once a row has other units."""
    rounded = draw_trap("big_entry", 515)
    true_side = 23.9999999955
    measured = dataclasses.replace(rounded, rows=[*rounded.rows[:2], (true_side,) * 2, *rounded.rows[3:]])
    assert (float(f"{true_side:.10g}"),) * 2 == rounded.rows[2]
    assert solve_exactly(rounded)[0] == "infeasible"
    status, value = solve_exactly(measured)
    assert status == "optimal"

    assert rounded.rows[-1] == (0, INF)
    rescaled = dataclasses.replace(rounded, matrix=[*rounded.matrix[:-1], [a / 1e6 for a in rounded.matrix[-1]]])
    files = [written(tmp_path, name, model) for name, model in (("rounded", rounded), ("rescaled", rescaled))]
    assert is_optimal_in_highs(files[1])
    for file in files:
        log = bsf("solve", file).stderr
        assert "Presolve: there may be no optimum" in log
        assert "Close to infeasible" in log
        assert list(faults("auto", file, "optimal", near(value))) == []


@pytest.mark.parametrize("kind", ["infeasible", "unbounded"])
def test_after_presolves_finding_optimal_needs_a_miss_within_the_tolerance_and_says_so(tmp_path, kind):
    for power in (-9, -8, -7, -5, -4, -2, 0):
        more = 1 + 10.0**power
        if kind == "infeasible":  # x + y = 1 and x + y >= more
            model = SmallModel([1.0, 2.0], [[1.0, 1.0]] * 2, [(1.0, 1.0), (more, INF)], [(0, INF)] * 2)
        else:  # x - y >= 1, and y earns more than x costs
            model = SmallModel([1.0, -more], [[1.0, -1.0]], [(1.0, INF)], [(0, INF)] * 2)
        done = bsf("solve", written(tmp_path, power, model), "--json", "-")
        assert "Presolve: there may be no optimum" in done.stderr
        assert json.loads(done.stdout)["status"] == ("optimal" if power < -6 else kind)
        assert (f"Close to {kind}" in done.stderr) == (power < -6)
