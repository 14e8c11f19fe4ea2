"""`farm.balance` and `farm.reproducible`, from the command line."""

import pytest

from support import BUILD, ROOT, bsf, result, settings, small_size

PROGRAM = BUILD / "tests" / "uneven_plugin"
SAME_BITS = settings(farm__reproducible="true")
DYNAMIC = settings(farm__balance="dynamic")


@pytest.fixture
def mandelbrot(tmp_path):
    config = tmp_path / "mandelbrot.yaml"
    config.write_text("problem: mandelbrot\nparameters: {width: 60, frames: 4}\nfarm: {reproducible: true}\n")
    return config


@pytest.mark.parametrize("problem", ["gravity", "jacobi", "pagerank"])
def test_the_examples_give_the_same_bits_on_any_layout(problem, tmp_path):
    config = ROOT / "configs" / f"{problem}.yaml"
    answers = set()
    for ranks, threads, more in (1, 1, []), (1, 3, DYNAMIC), (3, 2, DYNAMIC):
        solution = tmp_path / f"{ranks}-{threads}.npy"
        words = ["run", config, *small_size(config), *SAME_BITS, *more, "--threads", threads, "--solution", solution]
        done = result(*words, ranks=ranks)
        answers.add((done["iterations"], done.get("objective"), solution.read_bytes()))
    assert len(answers) == 1


@pytest.mark.parametrize("problem", ["gravity", "pagerank"])
def test_check_passes_a_reproducible_run(problem):
    config = ROOT / "configs" / f"{problem}.yaml"
    assert result("check", config, *small_size(config), *SAME_BITS, *DYNAMIC)["passed"]


def test_a_balanced_run_keeps_its_bits_through_a_checkpoint(mandelbrot, tmp_path):
    alone = result("run", mandelbrot, "--threads", 1, program=PROGRAM)
    assert "balance" not in alone
    checkpoint = tmp_path / "rows.ckpt"
    words = ["run", mandelbrot, *DYNAMIC, "--threads", 2]
    result(*words, *settings(limits__iterations=3), "--checkpoint", checkpoint, code=1, ranks=3, program=PROGRAM)
    resumed = result(*words, "--resume", checkpoint, ranks=2, program=PROGRAM)
    assert (resumed["objective"], resumed["iterations"]) == (alone["objective"], 4)
    assert set(resumed["balance"]) == {"moves", "lent"}


def test_the_log_says_when_a_list_cannot_move(mandelbrot):
    done = bsf("run", mandelbrot, *DYNAMIC, *settings(parameters__height=2), "--threads", 2, program=PROGRAM)
    assert done.stderr.count("the list of job Escape cannot move, as it has no more elements") == 1
    assert "cannot move" not in bsf("run", mandelbrot, *DYNAMIC, "--threads", 2, program=PROGRAM).stderr
