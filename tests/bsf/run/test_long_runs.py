"""Limits, signals, failures, checkpoints and traces."""

import json
import os
import pty
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

from support import BUILD, bsf, command, refusal, result, settings

FAULTY = BUILD / "tests" / "faulty_plugin"
ENDLESS = settings(model__steps=10**9, parameters__pause=1000)


@pytest.fixture
def config(tmp_path):
    (tmp_path / "c.yaml").write_text("problem: faulty\n")
    return tmp_path / "c.yaml"


def start(*arguments, ranks=1):
    """Starts a run, and returns once it iterates, with the process ids of its ranks."""
    words = command(*arguments, ranks=ranks, program=FAULTY)
    child = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    line = next(line for line in child.stderr if line.startswith("processes"))
    return child, list(dict.fromkeys(int(word) for word in line.split()[1:]))


def have_ended(processes):
    def runs(process):
        try:
            return Path(f"/proc/{process}/stat").read_text().rsplit(")")[-1].split()[0] != "Z"
        except OSError:
            return False

    deadline = time.monotonic() + 20
    while any(map(runs, processes)) and time.monotonic() < deadline:
        time.sleep(0.05)
    return not any(map(runs, processes))


def test_limits_end_a_run_with_code_1(config):
    answer = result("run", config, *settings(limits__iterations=3), program=FAULTY, code=1)
    assert (answer["status"], answer["iterations"], answer["objective"]) == ("iteration_limit", 3, 135)
    assert result("run", config, *ENDLESS, "--time-limit", 0.2, program=FAULTY, code=1)["status"] == "time_limit"


@pytest.mark.parametrize(
    ("number", "ranks", "target"),
    [
        (signal.SIGINT, 1, "launcher"),
        (signal.SIGTERM, 1, "launcher"),
        (signal.SIGUSR1, 1, "launcher"),
        (signal.SIGUSR1, 3, "launcher"),
        (signal.SIGTERM, 3, "launcher"),
        (signal.SIGTERM, 3, "worker"),
    ],
)
def test_a_signal_leaves_a_result_and_a_checkpoint(config, number, ranks, target):
    out, saved = config.with_name("out.json"), config.with_name("saved")
    child, processes = start("run", config, *ENDLESS, "--json", out, "--checkpoint", saved, ranks=ranks)
    os.kill(child.pid if target == "launcher" else processes[-1], number)
    child.communicate(timeout=60)
    stopped = json.loads(out.read_text())
    assert (child.returncode, stopped["status"]) == (1, "interrupted")
    resumed = result(
        "run", config, *ENDLESS, "--resume", saved, *settings(limits__iterations=2), program=FAULTY, code=1
    )
    assert resumed["objective"] == stopped["objective"] + 90
    assert resumed["iterations"] == stopped["iterations"] + 2


@pytest.mark.parametrize("victim", [0, 2])
def test_a_killed_rank_ends_them_all_and_leaves_earlier_files(config, victim):
    out = config.with_name("out.json")
    out.write_text("earlier")
    child, processes = start("run", config, *ENDLESS, "--json", out, ranks=3)
    os.kill(processes[victim], signal.SIGKILL)
    _, errors = child.communicate(timeout=60)
    assert child.returncode == 128 + signal.SIGKILL and f"rank {victim}" in errors and "signal 9" in errors
    assert have_ended(processes) and out.read_text() == "earlier"


@pytest.mark.parametrize(
    ("fault", "ranks", "at", "message"),
    [
        ("exception", 1, 0, "error: the map failed (job Add, element 0)"),
        ("exception", 3, 0, "error: rank 0: the map failed"),
        ("exception", 4, 9, "error: rank 3: the map failed (job Add, element 9)"),
        ("allocation", 3, 9, "error: rank 2: out of memory"),
    ],
)
def test_a_failure_on_one_rank_is_one_message(config, fault, ranks, at, message):
    done = bsf("run", config, *settings(parameters__fault=fault, parameters__at=at), ranks=ranks, program=FAULTY)
    assert (done.returncode, done.stdout, done.stderr.count(message)) == (1, "", 1)


def test_a_nan_is_never_an_answer(config):
    done = bsf("run", config, *settings(parameters__fault="nan", parameters__at=9), ranks=2, program=FAULTY)
    assert done.returncode == 1 and "numerical_error" in done.stdout and "not a finite number" in done.stderr


def test_a_full_disk_is_reported_after_the_result(config):
    done = bsf("run", config, "--json", "/dev/full", program=FAULTY)
    assert done.returncode == 1 and "/dev/full: cannot write: No space left on device" in done.stderr
    assert "converged" in done.stdout


@pytest.mark.parametrize("option", ["--json", "--checkpoint"])
def test_a_write_that_fails_halfway_leaves_the_earlier_file(config, option):
    def cap():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

    out = config.with_name("out")
    out.write_text("earlier")
    done = bsf("run", config, option, out, program=FAULTY, preexec_fn=cap)
    assert done.returncode == 1 and "out: cannot write: File too large" in done.stderr
    assert out.read_text() == "earlier" and not list(config.parent.glob("*.part"))


def test_a_closed_pipe_is_an_error_and_not_a_signal(config):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(command("run", config, program=FAULTY), stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert done.returncode == 1 and "standard output: cannot write: Broken pipe" in done.stderr


@pytest.mark.parametrize("option", ["--json", "--solution", "--trace", "--checkpoint", "--report"])
def test_a_bad_output_path_is_refused_before_the_solve(config, option):
    assert "cannot write" in refusal("run", config, *ENDLESS, option, config.parent / "no" / "a.json", program=FAULTY)
    assert "would be lost" in refusal("run", config, *ENDLESS, option, config, program=FAULTY)


def test_a_damaged_or_foreign_checkpoint_is_refused(config):
    saved = config.with_name("saved")
    result("run", config, *settings(limits__iterations=3), "--checkpoint", saved, program=FAULTY, code=1)
    whole = saved.read_bytes()
    assert result("run", config, "--resume", saved, ranks=2, program=FAULTY)["objective"] == 450
    assert "belongs to another model" in refusal(
        "run", config, *settings(model__steps=11), "--resume", saved, program=FAULTY
    )
    config.with_name("other.yaml").write_text("problem: auto\nmodel: {generator: wide}\n")
    assert "belongs to 'faulty'" in refusal("run", config.with_name("other.yaml"), "--resume", saved)
    flipped = [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :] for at in range(0, len(whole), 7)]
    for content in [b"", b"text", whole[:8], whole[:-1], whole + b"0", *flipped]:
        saved.write_bytes(content)
        assert f"{saved}: this " in refusal("run", config, "--resume", saved, program=FAULTY)


def test_the_trace_has_every_phase_of_every_rank(config):
    trace = config.with_name("trace.json")
    done = bsf("run", config, "--trace", trace, ranks=3, program=FAULTY)
    assert "load imbalance" in done.stdout and "waiting" in done.stdout
    events = [event for event in json.loads(trace.read_text())["traceEvents"] if event["ph"] == "X"]
    assert [sum(event["pid"] == rank and event["name"] == "Add" for event in events) for rank in range(3)] == [10] * 3
    assert {event["cat"] for event in events} == {"master", "idle", "send", "map", "wait", "reduce"}


def test_the_trace_is_bounded(config):
    trace = config.with_name("trace.json")
    result("run", config, *settings(model__steps=400_000, parameters__at=0), "--trace", trace, program=FAULTY)
    assert trace.stat().st_size < 60e6 and json.loads(trace.read_text())["otherData"]["events_dropped"] > 0


def test_progress_is_a_table_in_a_log_and_a_live_line_on_a_terminal(config):
    words = ["run", config, *ENDLESS, "--time-limit"]
    log = bsf(*words, 2, program=FAULTY).stderr
    assert ["iteration", "seconds", "sum"] in [line.split() for line in log.splitlines()] and "\x1b" not in log
    assert bsf(*words, 0.1, "--quiet", program=FAULTY).stderr == ""
    screen, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    subprocess.run(command(*words, 0.5, program=FAULTY), stdout=subprocess.DEVNULL, stderr=terminal, env=environment)
    assert b"\x1b[K\r" in os.read(screen, 65536)
