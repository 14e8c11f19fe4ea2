"""The slips of careless_plugin.cpp work as meant, or are named."""

import json
import os

import pytest

from support import BUILD, ROOT, bsf, refusal, result, settings

CARELESS = BUILD / "tests" / "careless_plugin"
ONE_ITERATION = settings(limits__iterations=1)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for problem in ("own_loop", "no_identity", "mean"):
        (tmp_path / problem).write_text(f"problem: {problem}\nfarm: {{threads: 1}}\n")
    (tmp_path / "p.csv").write_text("1\n2\n6\n")
    return tmp_path


def attempt(*arguments, **options):
    return bsf(*arguments, program=CARELESS, **options)


def answer(*arguments, **options):
    return result("run", *arguments, program=CARELESS, **options)


@pytest.mark.parametrize(("ranks", "option"), [(1, ["--json", "-"]), (2, ["--json=-"]), (1, ["--solution", "-"])])
def test_what_a_job_prints_stays_out_of_a_result(ranks, option):
    done = attempt("run", "own_loop", *option, ranks=ranks)
    assert json.loads(done.stdout)["values"] == [4]
    assert "mapping" in done.stderr


def test_it_stays_out_of_a_verdict_but_not_out_of_plain_output():
    assert result("check", "own_loop", program=CARELESS)["passed"]
    assert attempt("run", "own_loop").stdout.count("mapping") == 12


def test_every_field_is_recorded():
    fields = answer("own_loop")
    expected = {"a": 4, "a.b": 8, "c": [1, 2], "c.d": "text", "iterations": 3, "iterations.inner": [3, 4]}
    assert {name: fields[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("place", "reports", "words"),
    [
        ("job", True, "The last result of job Add holds a NaN"),
        ("values", True, "The values hold a NaN"),
        ("list", True, "The values hold a NaN"),
        ("figure", False, "The last figure 'greatest' is a NaN"),
    ],
)
def test_a_nan_does_not_converge(place, reports, words, folder):
    solution = ["--solution", "x.json"] if reports else []
    done = attempt("run", "own_loop", *settings(parameters__nan=place, parameters__reports=reports), *solution)
    assert done.returncode == 1 and "numerical_error" in done.stdout and words in done.stderr
    if "values" in words:
        assert json.loads((folder / "x.json").read_text())["status"] == "numerical_error"


def test_a_nan_may_stand_for_unknown():
    assert answer("own_loop", *settings(parameters__nan="figure"))["status"] == "converged"
    done = attempt("run", "own_loop", *settings(parameters__nan="field", parameters__reports=False))
    assert done.returncode == 0 and "The field 'a' holds a NaN" in done.stderr


def test_a_solution_that_is_not_written_is_an_error(folder):
    (folder / "x.json").write_text("earlier")
    done = attempt("run", "own_loop", *settings(parameters__reports=False), "--solution", "x.json")
    assert done.returncode == 1 and "converged" in done.stdout
    assert "x.json: --solution is not written, since the plugin does not call bsf::report_values" in done.stderr
    assert "report_values" in attempt("run", "own_loop", *settings(parameters__reports=False), "--solution", "-").stderr
    by_itself = settings(parameters__reports=False, parameters__output="x.json")
    assert attempt("run", "own_loop", *by_itself, "--solution", "x.json").returncode == 0


def test_a_checkpoint_without_state_is_announced():
    forgetful = ["run", "own_loop", *settings(parameters__state="none"), "--quiet"]
    assert "run.keep, so --checkpoint saves nothing" in attempt(*forgetful, *ONE_ITERATION, "--checkpoint", "c").stderr
    assert "run.keep, so --resume starts from the beginning" in attempt(*forgetful, "--resume", "c").stderr
    assert "started from the beginning" in attempt("run", "own_loop", "--resume", "c").stderr
    assert "warning" not in attempt("run", "own_loop", *ONE_ITERATION, "--checkpoint", "c").stderr
    assert "warning" not in attempt("run", "own_loop", "--resume", "c").stderr


@pytest.mark.parametrize(
    ("problem", "key", "iterations"), [("mean", "model.file", 2), ("own_loop", "parameters.data", 3)]
)
def test_a_checkpoint_is_tied_to_the_content_of_its_data(problem, key, iterations, folder):
    answer(problem, "--set", f"{key}=p.csv", *ONE_ITERATION, "--checkpoint", "c", code=1)
    (folder / "copy.csv").write_text("1\n2\n6\n")
    for name in ("./p.csv", folder / "p.csv", "copy.csv"):
        assert answer(problem, "--set", f"{key}={name}", "--resume", "c")["iterations"] == iterations
    (folder / "p.csv").write_text("1\n2\n7\n")
    assert "data have changed" in refusal("run", problem, "--set", f"{key}=p.csv", "--resume", "c", program=CARELESS)


def test_a_checkpoint_is_not_tied_to_an_output(folder):
    (folder / "out").write_text("earlier")
    files = settings(parameters__data="p.csv", parameters__output="out", parameters__folder=".")
    answer("own_loop", *files, *ONE_ITERATION, "--checkpoint", "c", code=1)
    assert (folder / "out").read_text() == "1"
    assert answer("own_loop", *files, "--resume", "c")["iterations"] == 3


PREDICT = ["predict", "--machine", ROOT / "tests/released/1.0/machine.yaml", "--ranks", 2, "--budget", 0.1]


@pytest.mark.parametrize("command", [["check"], PREDICT], ids=["check", "predict"])
def test_a_trial_leaves_the_plugins_files_alone(command, folder):
    for name in ("out", "out.renamed", "out.log"):
        (folder / name).write_text("earlier")
    (folder / "tmp").mkdir()

    def contents():
        return {file: file.is_file() and file.read_text() for file in folder.rglob("*")}

    before = contents()
    for problem in (["own_loop"], ["mean", *settings(model__file="p.csv")]):
        environment = {**os.environ, "TMPDIR": str(folder / "tmp")}
        done = attempt(*command, *problem, *settings(parameters__output="out"), env=environment)
        assert done.returncode == 0, done.stderr[-1000:]
    assert contents() == before


@pytest.mark.parametrize(("command", "ranks"), [("run", 1), ("run", 2), ("check", 1)])
def test_a_crash_in_an_empty_result_names_the_identity(command, ranks):
    done = attempt(command, "no_identity", ranks=ranks)
    assert done.returncode == 1 and "job NoIdentity" in done.stderr and "identity(const Order&)" in done.stderr


def test_a_result_that_stays_empty_is_suspect_and_one_that_is_sized_is_not():
    assert "identity(const Order&)" in attempt("run", "no_identity", *settings(parameters__way="adds")).stderr
    done = attempt("run", "no_identity", *settings(parameters__way="sizes"), "--json", "-", "--quiet")
    assert (json.loads(done.stdout)["values"], done.stderr) == ([4], "")


def test_one_job_writes_a_line_for_each_element(folder):
    assert answer("mean", *settings(model__file="p.csv", parameters__output="out"), ranks=2)["objective"] == 9
    assert [float(line) for line in (folder / "out").read_text().split()] == [-2, -1, 3]
