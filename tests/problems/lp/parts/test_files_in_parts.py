"""MPS files that real ranks read in parts, beside the same files in one process."""

import json
import shutil
import subprocess

import pytest

from support import bsf, command, result, settings

IN_PARTS = ("--threads", 1, *settings(model__parts_from=0))
BY_NEWTON = ("--method", "newton", *settings(parameters__presolve="false"))


@pytest.fixture(scope="module")
def wide(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wide")
    model = {"generator": "wide", "rows": 12, "columns": 1500, "density": 0.3}
    (folder / "wide.yaml").write_text(json.dumps({"problem": "newton", "model": model}))
    assert bsf("generate", folder / "wide.yaml", "--output", folder / "wide.mps").returncode == 0
    return folder / "wide.mps"


@pytest.mark.parametrize("how", [BY_NEWTON, (*BY_NEWTON, *settings(farm__master="dedicated")), ()], ids=str)
def test_the_answer_is_that_of_one_process_and_verifies(wide, tmp_path, how):
    answer = result("solve", wide, *how, *IN_PARTS, "--solution", tmp_path / "s.json", ranks=3)
    assert (answer["read_in_parts"], answer["status"]) == (True, "optimal")
    assert answer["objective"] == pytest.approx(result("solve", wide)["objective"], rel=1e-7)
    assert bsf("verify", wide, tmp_path / "s.json").returncode == 0


@pytest.mark.parametrize(("before", "after"), [(1, 2), (2, 1)])
def test_a_checkpoint_resumes_at_another_rank_count(wide, tmp_path, before, after):
    words = ("solve", wide, *BY_NEWTON, *IN_PARTS)
    stopped = result(*words, *settings(limits__iterations=3), "--checkpoint", tmp_path / "c", ranks=before, code=1)
    assert stopped["status"] == "iteration_limit"
    assert result(*words, "--resume", tmp_path / "c", ranks=after)["status"] == "optimal"


def test_crossed_bounds_are_named(wide, tmp_path):
    file = tmp_path / "crossed.mps"
    file.write_text(wide.read_text().replace("ENDATA", "BOUNDS\n LO B x1400 3\n UP B x1400 2\nENDATA"))
    done = bsf("solve", file, *IN_PARTS, "--solution", tmp_path / "parts.csv", ranks=2)
    assert "the column 'x1400' has the lower bound 3 and the upper bound 2" in done.stderr
    assert result("solve", file, "--solution", tmp_path / "whole.csv")["status"] == "infeasible"
    assert (tmp_path / "parts.csv").read_bytes() == (tmp_path / "whole.csv").read_bytes()


def test_a_bad_line_is_refused_as_in_one_process(wide, tmp_path):
    file = tmp_path / "bad.mps"
    file.write_text(wide.read_text().replace("\nRHS\n", "\n x1500 nowhere 1\nRHS\n"))
    alone, done = bsf("solve", file), bsf("solve", file, *IN_PARTS, ranks=2)
    assert "'nowhere' is not declared" in alone.stderr
    assert (done.returncode, done.stderr.splitlines()[0]) == (2, alone.stderr.strip())


def test_the_master_reads_a_file_that_a_worker_does_not_see(wide, tmp_path):
    """Through /proc/self/cwd, one path names a file in each rank's own folder."""
    for folder in ("master", "worker"):
        (tmp_path / folder).mkdir()
    shutil.copy(wide, tmp_path / "master")
    words = command("solve", "/proc/self/cwd/wide.mps", *IN_PARTS, "--json", "-")
    launcher = command(ranks=2)[:-3]
    ranks = [["-np", "1", "--wdir", str(tmp_path / folder), *words] for folder in ("master", "worker")]
    done = subprocess.run([*launcher, *ranks[0], ":", *ranks[1]], capture_output=True, timeout=300, check=True)
    answer = json.loads(done.stdout)
    assert (answer["read_in_parts"], answer["status"]) == (False, "optimal")
