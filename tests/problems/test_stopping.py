"""Work that would take minutes or days is refused first, or ends at the time limit or a signal."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from support import bsf, command, refusal, result, settings

# Far less than any of these runs would take, and far more than stopping should.
PATIENCE = 120
MANY_BODIES = {"bodies": 2_000_000}


@pytest.fixture
def config(tmp_path):
    def write(problem, **model):
        (tmp_path / "config.yaml").write_text(json.dumps({"problem": problem, "model": model}))
        return tmp_path / "config.yaml"

    return write


def terminated(*arguments, when):
    """Sends SIGTERM as soon as `when(process id)` holds. Returns the exit code and the output."""
    with subprocess.Popen(command(*arguments), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as child:
        try:
            deadline = time.monotonic() + PATIENCE
            while child.poll() is None and not when(child.pid) and time.monotonic() < deadline:
                time.sleep(0.02)
            child.send_signal(signal.SIGTERM)
            output, _ = child.communicate(timeout=PATIENCE)
        finally:
            child.kill()
    return child.returncode, output


def has_worked_a_second(process):
    user_ticks = Path(f"/proc/{process}/stat").read_text().rsplit(")")[-1].split()[11]
    return int(user_ticks) >= 100


@pytest.mark.parametrize("method", ["auto", "newton", "ipm", "simplex", "tableau", "quest", "targeting", "nslp"])
def test_a_model_beyond_the_memory_is_refused_before_any_long_work(config, method):
    huge = config(method, generator="wide", rows=10**6, columns=10**8, density=1)
    # The limit lets the bounds and costs pass, so that it is the method that refuses the matrix.
    assert "GiB of memory" in refusal("run", huge, *settings(limits__memory=8), timeout=PATIENCE)


def test_a_planted_optimum_that_is_slow_to_work_out_comes_after_the_solve(config):
    model = config("newton", generator="wide", rows=6000, columns=18000, density=0.95)
    answer = result("run", model, *settings(limits__iterations=0), code=1)
    assert answer["status"] == "iteration_limit"
    assert answer["known_objective"] != 0


def test_a_stopped_run_keeps_a_planted_optimum_that_is_quick(config):
    model = config("newton", generator="wide", rows=20, columns=100)
    assert result("run", model, "--time-limit", 0, code=1)["known_objective"] == result("run", model)["known_objective"]


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_time_limit_ends_a_step_of_gravity(config, ranks):
    answer = result("run", config("gravity", **MANY_BODIES), "--time-limit", 1, code=1, ranks=ranks, timeout=PATIENCE)
    assert (answer["status"], answer["objective"]) == ("time_limit", None)


def test_a_signal_ends_a_step_of_gravity(config):
    code, output = terminated("run", config("gravity", **MANY_BODIES), "--json", "-", when=has_worked_a_second)
    assert (code, json.loads(output)["status"]) == (1, "interrupted")


def test_a_step_of_gravity_that_was_cut_short_is_taken_again(config, tmp_path):
    words = ["run", config("gravity", bodies=17000), *settings(parameters__steps=3)]
    saved = tmp_path / "saved"
    terminated(*words, "--checkpoint", saved, when=lambda _: saved.exists())
    assert result(*words, "--resume", saved)["objective"] == result(*words)["objective"]


def test_jacobi_out_of_time_ends_before_it_has_a_matrix_or_a_point(config, tmp_path):
    solution = tmp_path / "x.json"
    answer = result("run", config("jacobi", size=5000), "--time-limit", 0, "--solution", solution, code=1)
    assert answer["status"] == "time_limit"
    assert not solution.exists()


def test_a_signal_ends_the_turning_of_a_cube(config):
    # The limit admits a model for a cluster. Turning its costs comes first, and takes little memory.
    words = ["run", config("quest", generator="cut_cube", dimension=10**6, rotate=True), *settings(limits__memory=1e6)]
    code, output = terminated(*words, "--json", "-", when=has_worked_a_second)
    assert (code, json.loads(output)["status"]) == (1, "interrupted")


def test_the_time_limit_ends_the_writing_of_a_model(config, tmp_path):
    model = config("auto", generator="transport", sources=2000, sinks=2000)
    done = bsf("generate", model, "--output", tmp_path / "model.mps.bz2", "--time-limit", 1, timeout=PATIENCE)
    assert done.returncode == 1
    assert "stopped by a limit" in done.stderr
    assert list(tmp_path.iterdir()) == [model]


@pytest.mark.parametrize("is_open", [False, True], ids=["no_reader", "idle_reader"])
def test_a_pipe_that_nothing_reads_does_not_hold_a_stopped_run(config, tmp_path, is_open):
    pipe = tmp_path / "model.mps"
    os.mkfifo(pipe)
    readers = [os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)] if is_open else []
    model = config("auto", generator="transport", sources=100, sinks=100)
    done = bsf("generate", model, "--output", pipe, "--time-limit", 1, timeout=PATIENCE)
    for reader in readers:
        os.close(reader)
    assert done.returncode == 1
    assert "stopped" in done.stderr


def test_a_pipe_whose_reader_comes_late_gets_the_whole_model(config, tmp_path):
    pipe, model = tmp_path / "model.mps", config("auto", generator="transport", sources=100, sinks=100)
    os.mkfifo(pipe)
    with subprocess.Popen(command("generate", model, "--output", pipe), stderr=subprocess.PIPE) as child:
        child.stderr.readline()
        assert pipe.read_text() == bsf("generate", model, "--output", "-").stdout
    assert child.returncode == 0


def test_a_signal_ends_a_fit_of_a_million_timings(tmp_path):
    rows = "".join(f"{ranks},{1000 / ranks + ranks / 100:.4f}\n" for ranks in range(1, 1001))
    (tmp_path / "timings.csv").write_text("ranks,seconds\n" + 1000 * rows)
    assert terminated("fit", tmp_path / "timings.csv", when=has_worked_a_second) == (1, "")
