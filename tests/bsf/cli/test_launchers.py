"""Under the real launchers: Open MPI's, those of Open MPI 5 and MPICH, and Slurm."""

import json
import os
import re
import shlex
import subprocess
import sys
import time

import pytest

from support import BSF, BUILD, ROOT, refusal, result, slurm

CBC = BUILD / "bin" / "bsf-cbc"
MPIRUN = ["mpirun", "--oversubscribe", "--bind-to", "none"]
SOLVE = [BSF, "solve", "m.lp", "--quiet", "--threads", 1, "--json", "-"]
TRACK = [BSF, "track", "m.lp", "--quiet", "--threads", 1, "--updates"]
# More than all the pipes and buffers on the way hold.
UPDATES = "".join(json.dumps({"row_upper": {"r": k}}) + " " * 20_000 + "\n" for k in range(2, 101))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.lp").write_text("Maximize\n obj: x\nSubject To\n r: x <= 1\nEnd\n")
    return tmp_path


def wheel(name):
    program = BUILD / name / "bin" / "mpiexec"
    if not program.exists():
        pytest.skip("needs the launchers of Open MPI 5 and MPICH, which .ci/run installs")
    return program


@pytest.fixture
def open_mpi_5():
    return [wheel("open-mpi-5"), *MPIRUN[1:]]


@pytest.fixture(scope="module")
def on_slurm(tmp_path_factory):
    with slurm.cluster(tmp_path_factory.mktemp("slurm")) as words:
        yield words


def launch(*words, text="", **variables):
    words = [str(word) for word in words]
    environment = {**os.environ, **variables}
    return subprocess.run(words, input=text, env=environment, capture_output=True, text=True, timeout=120, check=False)


def script(*commands):
    """A shell that runs these in turn, and stays their parent."""
    return ["sh", "-c", " && ".join(shlex.join(map(str, words)) for words in commands) + " && true"]


def objectives(done):
    return [json.loads(line)["objective"] for line in done.stdout.splitlines()]


def check_sweep(launcher):
    """Each of two tasks runs one program after another."""
    alone = ["env", "BSF_MPI=off", *SOLVE]
    verify = [[*alone, "--solution", "x.json"], [BSF, "verify", "m.lp", "x.json"]]
    steps = [[CBC, "m.lp", "solve"], [BSF, "--version"], [BSF, "list"], [BSF, "run", "--help"], *verify]
    done = launch(*launcher, *script(*steps, *steps))
    assert done.returncode == 0, done.stderr
    assert (done.stdout.count("Optimal - objective value 1"), done.stdout.count('"ranks": 1')) == (4, 4)
    assert "warning" not in done.stderr


def test_a_sweep_under_mpirun():
    check_sweep([*MPIRUN, "-np", 2])


def test_a_sweep_under_srun(on_slurm):
    check_sweep([*on_slurm, "srun", "--mpi=pmix", "-n", 2])


def test_pulp_solves_again_and_again_under_mpirun():
    done = launch(*MPIRUN, "-np", 2, sys.executable, ROOT / "tests/problems/lp/commands/cbc/pulp_client.py", CBC)
    assert done.stdout.count('"relaxed": {"status": "Optimal"') == 2


def test_a_script_with_one_task_may_solve_twice():
    assert launch(*MPIRUN, "-np", 1, *script(SOLVE, SOLVE)).stdout.count('"optimal"') == 2


def test_a_run_joins_through_a_wrapper_and_a_command_without_ranks_runs_once():
    assert json.loads(launch(*MPIRUN, "-np", 2, *script(SOLVE)).stdout)["ranks"] == 2
    assert launch(*MPIRUN, "-np", 2, BSF, "--version").stdout.count("bsf") == 1


def test_bsf_mpi_overrides():
    assert launch(*MPIRUN, "-np", 2, *SOLVE, BSF_MPI="off").stdout.count('"ranks": 1') == 2
    assert (
        launch(*MPIRUN, "-np", 2, *script([CBC, "m.lp", "solve"]), BSF_MPI="on").stdout.count(
            "Optimal - objective value"
        )
        == 1
    )
    assert result(*SOLVE[1:-2], env={**os.environ, "BSF_MPI": "on"})["ranks"] == 1
    assert refusal("list", env={**os.environ, "BSF_MPI": "maybe"}) == "BSF_MPI: expected on or off, not 'maybe'\n"


def test_the_launcher_of_another_mpi_is_refused():
    done = launch(wheel("mpich"), "-n", 2, *SOLVE)
    assert done.returncode != 0 and "optimal" not in done.stdout
    assert "use the mpirun of the MPI that this program was built with" in done.stderr


def test_open_mpi_5_joins_the_ranks(open_mpi_5):
    assert json.loads(launch(*open_mpi_5, "-np", 2, *SOLVE).stdout)["ranks"] == 2


@pytest.mark.parametrize("words", [[*TRACK, "-"], script([BSF, "solve", "/dev/stdin"])], ids=["track", "solve"])
def test_input_that_open_mpi_5_forwards_is_refused(open_mpi_5, words):
    done = launch(*open_mpi_5, "-np", 2, *words, text="{}\n")
    assert (done.returncode, done.stdout) == (2, "") and "mkfifo" in done.stderr


def test_a_named_pipe_and_a_scripts_own_pipe_are_not_refused(open_mpi_5, folder):
    (folder / "updates").write_text(UPDATES)
    os.mkfifo("pipe")
    track = shlex.join(map(str, TRACK))
    done = launch(
        *open_mpi_5, "-np", 1, "sh", "-c", f"cat updates | {track} - && (cat updates > pipe &) && {track} pipe"
    )
    assert (done.returncode, objectives(done)) == (0, 2 * list(range(1, 101)))


@pytest.mark.parametrize("wrap", [list, script], ids=["directly", "through a wrapper"])
def test_a_pipe_under_srun_is_answered(on_slurm, wrap):
    done = launch(*on_slurm, "srun", "--mpi=pmix", "-n", 2, *wrap([*TRACK, "-"]), text=UPDATES)
    assert (done.returncode, objectives(done)) == (0, list(range(1, 101)))


def test_srun_without_mpi_is_refused_or_warned_of(on_slurm):
    srun = [*on_slurm, "srun", "-n", 2]
    done = launch(*srun, *SOLVE)
    assert (done.returncode, done.stdout) == (2, "") and "srun --mpi=pmix" in done.stderr
    done = launch(*srun, *script(SOLVE))
    assert done.returncode == 0 and done.stderr.count("warning: this is task") == 2
    done = launch(*srun, *SOLVE, BSF_MPI="off")
    assert (done.returncode, done.stdout.count('"optimal"'), done.stderr) == (0, 2, "")


def wait_for(file):
    deadline = time.monotonic() + 120
    while not file.exists():
        assert time.monotonic() < deadline, [log.read_text() for log in file.parent.glob("slurm-*.out")]
        time.sleep(0.05)


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_the_manuals_job_scripts_heed_the_warning(on_slurm, folder, launcher):
    blocks = re.findall(r"```sh\n(#!.*?)```", (ROOT / "docs" / "clusters.md").read_text(), re.DOTALL)
    (job,) = (block for block in blocks if f"{launcher} " in block)
    job = job.replace("--nodes=4", "--nodes=1").replace("--cpus-per-task=16", "--cpus-per-task=1")
    job = job.replace("--map-by ppr:1:socket:PE=16 --bind-to core", "--oversubscribe --bind-to none -np 2")
    (folder / "job").write_text(job.replace(" bsf run", f" {BUILD}/tests/faulty_plugin run"))
    (folder / "config.yaml").write_text(
        "problem: faulty\nmodel: {steps: 1000000000}\nparameters: {pause: 1000}\nfarm: {threads: 1}\n"
    )
    number = launch(*on_slurm, "sbatch", "--parsable", "job").stdout.strip()
    wait_for(folder / "run.checkpoint")
    # The warning, where the script asks for it, without the wait for the time limit.
    launch(*on_slurm, "scancel", "--signal=USR1", *(["--batch"] if "--signal=B:USR1" in job else []), number)
    wait_for(folder / "result.json")
    outcome = json.loads((folder / "result.json").read_text())
    assert (outcome["status"], outcome["ranks"]) == ("interrupted", 2)
