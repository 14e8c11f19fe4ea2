"""`bsf study`: sweeps, failures, resuming, and the simulated cluster."""

import csv
import json
import signal
import subprocess
import time

import pytest

from support import BUILD, ROOT, bsf, command, refusal, result, small_size

SYNTHETIC = BUILD / "tests" / "synthetic_plugin"
MACHINE = ROOT / "configs" / "machines" / "ethernet.yaml"
# Stands in for mpirun where one rank is enough, and counts the runs.
LAUNCHER = "launcher: [sh, -c, 'echo {ranks}x{threads} >> runs; echo Granted; exec \"$@\"', launcher]\n"
PLAIN = LAUNCHER + "ranks: [1]\nrepeats: 1\nconfigs:\n  - c.yaml\n"


class Study:
    def __init__(self, folder):
        self.folder = folder / "with a blank"
        self.folder.mkdir()
        self.output = self.folder / "out"
        self.words = ["study", self.folder / "s.yaml", "--output", self.output]
        (self.folder / "c.yaml").write_text("problem: synthetic\n")

    def write(self, text):
        (self.folder / "s.yaml").write_text(text)

    def run(self, *more, code=0):
        return result(*self.words, *more, code=code, program=SYNTHETIC)

    def launches(self):
        file = self.folder / "runs"
        return file.read_text().split() if file.exists() else []


@pytest.fixture
def study(tmp_path):
    return Study(tmp_path)


def test_real_runs_stand_beside_their_prediction(study):
    launcher = "launcher: mpirun --oversubscribe --bind-to none -np {ranks}\n"
    study.write(f"{launcher}machine: {MACHINE}\nranks: [2, 1]\nrepeats: 1\nbudget: 0.1\nconfigs: [c.yaml]\n")
    answer = study.run()
    points = answer["points"]
    assert [(point["config"], point["ranks"], point["source"]) for point in points] == [
        ("c", 1, "measured"),
        ("c", 2, "measured"),
    ]
    errors = [abs(point["predicted"] / point["observed"] - 1) for point in points]
    assert answer["accuracy"]["worst_error"] == pytest.approx(max(errors))
    assert json.loads((study.output / "points.json").read_text()) == answer
    fitted = result("fit", study.output / "points.csv", "--model", "amdahl")
    assert [point["seconds"] for point in fitted["observed"]] == [point["observed"] for point in points]


def test_sizes_threads_and_repeats_are_multiplied_out_and_written_for_extrap(study):
    entry = "{config: c.yaml, name: '=a/b', sizes: {parameters.steps: [3, 5], parameters.work: [1, 2]}}"
    study.write(f"{LAUNCHER}ranks: 1\nthreads: [1, 2]\nrepeats: 2\nconfigs: [{entry}]\n")
    points = study.run()["points"]
    assert [(point["iterations"], point["threads"], len(point["runs"])) for point in points] == [
        (steps, threads, 2) for steps in (3, 5) for threads in (1, 2)
    ]
    assert study.launches() == ["1x1", "1x1", "1x2", "1x2"] * 2
    with (study.output / "points.csv").open() as file:
        assert next(csv.DictReader(file))["config"] == "'=a/b, parameters.steps=3, parameters.work=1"
    (file,) = study.output.glob("*.extrap.jsonl")
    lines = [json.loads(line) for line in file.read_text().splitlines()]
    assert len(lines) == 4 * len({line["callpath"] for line in lines})
    assert lines[0] == {
        "params": {"ranks": 1, "threads": 1, "size": 3},
        "callpath": "solve",
        "metric": "time",
        "value": points[0]["runs"],
    }


def test_finished_runs_are_kept_until_something_changes(study):
    study.write(PLAIN)
    first = study.run()["points"][0]["runs"]
    with (study.output / "journal.jsonl").open("a") as journal:
        journal.write('{"format": 1, "dig')
    more = study.run("--set", "repeats=2")["points"][0]["runs"]
    assert (more[:1], len(study.launches())) == (first, 2)
    assert study.run("--set", "repeats=2")["points"][0]["runs"] == more
    (study.folder / "c.yaml").write_text("problem: synthetic\nparameters: {steps: 2}\n")
    assert study.run()["points"][0]["iterations"] == 2
    study.run("--fresh")
    assert len(study.launches()) == 4


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("set: {parameters.refused_ranks: 1}", "no result (exit code 2): "),
        ("set: {limits.seconds: 0}", "the run ended with time_limit"),
        ("ranks: 3", "the launcher gave the run 1 rank"),
        ("set: {parameters.steps: 1e9}", "timeout after 2 s"),
    ],
)
def test_a_failure_costs_its_point_only(study, entry, message):
    study.write(PLAIN.replace("  - c", f"  - {{config: c.yaml, name: bad, {entry}}}\n  - c") + "timeout: 2\n")
    answer = study.run(code=1)
    bad, good = answer["points"]
    assert (answer["complete"], bad["observed"], good["failure"]) == (False, None, None)
    assert message in bad["failure"]
    assert len(list(study.output.glob("failed-*.log"))) == 1


def test_a_missing_launcher_is_named(study):
    study.write(PLAIN)
    (point,) = study.run("--set", "launcher=no-such-launcher -n {ranks}", code=1)["points"]
    assert "cannot start no-such-launcher" in point["failure"]


def test_an_interrupted_study_keeps_its_points(study):
    study.write(PLAIN + "  - {config: c.yaml, name: endless, set: {parameters.steps: 1e9}}\n")
    with subprocess.Popen(command(*study.words, "--quiet", program=SYNTHETIC), stdout=subprocess.PIPE) as process:
        while len(study.launches()) < 2 and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        assert b"interrupted" in process.communicate(timeout=60)[0]
    assert process.returncode == 1
    kept = json.loads((study.output / "points.json").read_text())["points"]
    study.write(PLAIN)
    assert study.run()["points"] == kept
    assert len(study.launches()) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN + "rank: 2\n", "s.yaml:6: unknown key 'rank'"),
        (PLAIN + "  - d.yaml\n", "s.yaml:6: there is no config"),
        (PLAIN + "  - c.yaml\n", "s.yaml:6: two configs are called 'c'"),
        (PLAIN + "set:\n  parameters.stpes: 1\n", "s.yaml:7: unknown key 'stpes'"),
        (PLAIN + "sizes:\n  parameters.steps: [1, 2]\n  parameters.work: [1]\n", "s.yaml:8: the lists under sizes"),
        (PLAIN + "source: simulated\n", "s.yaml:6: a simulation needs"),
        (PLAIN + f"source: simulated\nmachine: {MACHINE}\nthreads: 2\n", "does not simulate threads"),
        (PLAIN.replace("{ranks}", ""), "s.yaml:1: the launcher must say where the rank count goes"),
        (PLAIN.replace("[1]", "[]"), "s.yaml:5: no ranks"),
    ],
)
def test_a_mistake_is_named_before_anything_runs(study, text, message):
    study.write(text)
    assert message in refusal(*study.words, program=SYNTHETIC)
    assert not study.output.exists()


@pytest.mark.skipif(not (BUILD / "smpi" / "bsf.so").exists(), reason="the target bsf_simulated is not built")
@pytest.mark.parametrize("bodies", [16, 1000, 4000])
def test_simulation_and_prediction_agree_on_the_messages(study, bodies):
    """On a network this slow the time is all messages: short ones, eager large arrays, and those that wait."""
    network = "{latency: 3, overhead: 0.3, bandwidth: {1024: 5e3, 65536: 9e3}}"
    (study.folder / "m.yaml").write_text(
        f"node: {{cores: 2}}\nnetwork: {network}\nshared_memory: {{latency: 1, bandwidth: 1}}"
    )
    study.write(
        f"source: simulated\nmachine: m.yaml\nranks: [2, 7, 16]\nrepeats: 1\nbudget: 0\n"
        f"configs: [{ROOT / 'configs' / 'gravity.yaml'}]\nset: {{model.bodies: {bodies}, limits.iterations: 2}}\n"
    )
    done = bsf(*study.words, "--json", "-")
    assert done.returncode == 0, done.stderr
    for point in json.loads(done.stdout)["points"]:
        assert point["source"] == "simulated"
        assert point["observed"] == pytest.approx(point["predicted"], rel=0.15)


@pytest.mark.skipif(not (BUILD / "smpi" / "bsf.so").exists(), reason="the target bsf_simulated is not built")
def test_the_ranks_of_a_node_share_its_link_in_a_dense_exchange(study):
    (study.folder / "m.yaml").write_text(
        "node: {cores: 4}\nnetwork: {latency: 3, overhead: 0.3, bandwidth: {1024: 150, 65536: 200}}\n"
        "shared_memory: {latency: 1, bandwidth: 1}"
    )
    study.write(
        f"source: simulated\nmachine: m.yaml\nranks: [16]\nrepeats: 1\nbudget: 0\n"
        f"configs: [{ROOT / 'configs' / 'jacobi.yaml'}]\nset: {{model.size: 1024, limits.iterations: 8}}\n"
    )
    done = bsf(*study.words, "--json", "-")
    assert done.returncode == 0, done.stderr
    point = json.loads(done.stdout)["points"][-1]
    assert point["observed"] == pytest.approx(point["predicted"], rel=0.15)


@pytest.mark.parametrize("file", sorted((ROOT / "configs" / "studies").glob("*.yaml")), ids=lambda file: file.stem)
def test_every_shipped_study_runs(file, tmp_path):
    if "source: simulated" in file.read_text() and not (BUILD / "smpi" / "bsf.so").exists():
        pytest.skip("the target bsf_simulated is not built")
    done = bsf("study", file, *small_size(file), "--output", tmp_path, "--json", "-")
    assert done.returncode == 0, done.stderr
    points = json.loads(done.stdout)["points"]
    assert points
    assert all(point["observed"] > 0 and point["predicted"] > 0 for point in points)
