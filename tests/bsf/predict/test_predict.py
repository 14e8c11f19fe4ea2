"""`bsf predict` and `bsf calibrate`. The checks on times are coarse, so that they hold on a busy machine."""

import pytest
import yaml

from support import BUILD, ROOT, bsf, refusal, result, settings

SYNTHETIC = BUILD / "tests" / "synthetic_plugin"
MACHINE = "format: 1\nnode:\n  cores: 1\nnetwork:\n  latency: 20e-6\n  bandwidth: 1e9\n"


@pytest.fixture
def arguments(tmp_path):
    def write(machine=MACHINE):
        (tmp_path / "c.yaml").write_text("problem: synthetic\nparameters:\n  elements: 256\n")
        (tmp_path / "m.yaml").write_text(machine)
        return ["predict", tmp_path / "c.yaml", "--machine", tmp_path / "m.yaml", "--budget", 0.3, "--quiet"]

    return write


@pytest.fixture
def predict(arguments):
    return lambda *more, machine=MACHINE: result(*arguments(machine), *more, program=SYNTHETIC)


def phases(answer, ranks):
    return next(point["phases"] for point in answer["curve"] if point["ranks"] == ranks)


def test_the_curve_runs_to_4096_ranks_and_has_a_peak(predict):
    answer = predict()
    curve = answer["curve"]
    assert (curve[0]["ranks"], curve[0]["speedup"], curve[-1]["ranks"]) == (1, 1, 4096)
    assert answer["best_ranks"] == min(curve, key=lambda point: point["seconds"])["ranks"]
    assert 1 < answer["best_ranks"] < 256
    assert answer["efficient_ranks"] == max(point["ranks"] for point in curve if point["efficiency"] > 0.5)
    assert answer["bottleneck"].startswith("The bottleneck is communication, mostly in job Churn")
    for point in curve:
        assert point["seconds_low"] < point["seconds"] < point["seconds_high"]
        assert sum(point["phases"].values()) == pytest.approx(point["seconds"])


def test_messages_cost_what_the_machine_file_says(predict):
    slow = MACHINE.replace("20e-6", "0.5").replace("1e9", "8000")
    answer = predict("--ranks", "1,2,8", *settings(parameters__numbers=2000), machine=slow)
    (job,) = [job for job in answer["jobs"] if job["name"] == "Churn"]
    assert (job["calls"], job["order_bytes"], job["result_bytes"]) == (20, 16012, 16008)
    assert phases(answer, 1)["communication"] == 0
    assert phases(answer, 2)["communication"] == pytest.approx(20 * 2 * 2.5 + 1, rel=0.01)  # And the list's closing.
    # Three levels. On the way down, the first order shares a link with two others and then with one, for 2 s each.
    three_levels = 3 * phases(answer, 2)["communication"] + 20 * 3 * 2
    assert phases(answer, 8)["communication"] == pytest.approx(three_levels, rel=0.01)
    assert answer["best_ranks"] == 1


def test_the_map_is_shared_by_ranks_and_threads_but_not_by_a_dedicated_master(predict):
    heavy = ["--ranks", "1,2,16", *settings(parameters__work=1000, parameters__steps=5)]
    plain = predict(*heavy)
    alone = phases(plain, 1)["map"]
    assert phases(plain, 16)["map"] == pytest.approx(alone / 16, rel=0.4)
    assert phases(predict(*heavy, "--threads", 8), 1)["map"] == pytest.approx(alone / 8, rel=0.5)
    assert phases(predict(*heavy, *settings(farm__master="dedicated")), 2)["map"] == pytest.approx(alone, rel=0.4)


def test_brief_rehearsals_are_scaled_to_the_whole_run(predict):
    answer = predict("--ranks", "1,2,8", "--budget", 0, *settings(parameters__steps=1000))
    assert [job["calls"] for job in answer["jobs"] if job["name"] == "Churn"] == [1000]
    assert phases(answer, 8)["map"] == pytest.approx(phases(answer, 1)["map"] / 8, rel=0.5)


def test_a_run_that_is_cut_short_is_said_to_be(predict):
    answer = predict("--ranks", "1,4", "--time-limit", 0.2, *settings(parameters__steps=10**9))
    assert "ended with time_limit" in answer["notes"][0]


def test_a_rank_count_that_the_plugin_refuses_is_noted(predict):
    answer = predict("--ranks", "1,2,4,8", *settings(parameters__refused_ranks=4))
    assert answer["notes"] == ["The config cannot run on 4 ranks here: refused."]


def test_a_model_too_large_to_build_is_extrapolated(predict):
    small = predict("--ranks", 1, *settings(parameters__elements=4000))
    sizes = ["--size-key", "parameters.elements", "--sizes", "500,2000,4000"]
    huge = predict("--ranks", "1,4", *sizes, *settings(parameters__elements=2 * 10**9))
    assert phases(huge, 1)["map"] == pytest.approx(phases(small, 1)["map"] * 500_000, rel=0.5)
    assert "was not run" in huge["notes"][0]


@pytest.mark.parametrize("name", ["ethernet", "infiniband"])
def test_the_example_machines_say_that_they_are(predict, name):
    answer = predict("--ranks", "1,64", machine=(ROOT / "configs" / "machines" / f"{name}.yaml").read_text())
    assert any("is an example" in note for note in answer["notes"])


def test_the_published_models_take_typed_and_measured_costs(predict):
    typed = result("predict", "--model", "bsf-2021", "--cost", "t_map=6.23e-3,t_a=1.89e-6,l=1500,t_c=7.2e-5")
    assert (typed["best_ranks"], round(typed["parameters"]["k_max"], 1)) == (47, 47.0)
    cell = result("predict", "--model", "newton-column", "--cost", "gamma=0.05", "--ranks", "4,6")
    assert [round(point["speedup"], 2) for point in cell["curve"]] == [3.5, 4.85]
    mixed = predict("--model", "bsf-2018", "--cost", "t_a=0", "--cost", "t_map=0.4")
    assert mixed["parameters"]["t_c"] == pytest.approx(42e-6, rel=0.01)
    assert mixed["best_ranks"] == 98


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "a config is needed"),
        ("c.yaml", "--machine FILE is needed"),
        ("--cost t_map=1", "name one with --model"),
        ("--model bsf-2018 --cost t_a=1", "'t_map' is missing"),
        ("--model bsf-2018 --cost t_map=1,t_c=1,L=1", "not both"),
        ("--model newton-row --cost alfa=1", "unknown key 'alfa'"),
        ("--model newton-row --cost alpha=1 --ranks 0", "--ranks: ranks must be"),
    ],
)
def test_bad_options_are_refused(words, message):
    assert message in refusal("predict", *words.split())


@pytest.mark.parametrize(
    ("machine", "message"),
    [
        (MACHINE.replace("format: 1", "format: 2"), "m.yaml:1: format must be"),
        (MACHINE.replace("cores", "coers"), "m.yaml:3: unknown key 'coers' in node; did you mean 'cores'?"),
        (MACHINE.replace("20e-6", "-1"), "m.yaml:5: latency must be"),
        (MACHINE.replace("20e-6", "20 us"), "m.yaml:5: latency must be"),
        (MACHINE.replace("1e9", "0"), "m.yaml:6: bandwidth must be"),
        (MACHINE.replace("1e9", "{big: 1e9}"), "m.yaml:6: message size must be"),
        (MACHINE.replace("1e9", "{1000: 1e9, 1e3: 2e9}"), "m.yaml:6: the bandwidth for 1000 bytes is given twice"),
        (MACHINE.replace("  bandwidth: 1e9\n", ""), "'bandwidth' is missing from network"),
        ("format: 1\n", "m.yaml:1: a machine needs"),
    ],
)
def test_a_mistake_in_a_machine_file_is_named_with_its_line(arguments, machine, message):
    assert message in refusal(*arguments(machine), program=SYNTHETIC)


def test_a_calibrated_machine_can_be_predicted_for(predict, tmp_path):
    file = tmp_path / "here.yaml"
    assert "two ranks" in refusal("calibrate", "--output", file)
    done = bsf("calibrate", "--output", file, ranks=2)
    assert done.returncode == 0, done.stderr
    machine = yaml.safe_load(file.read_text())
    link = machine["shared_memory"]
    assert (machine["format"], machine["node"]["cores"], "network" in machine) == (1, 2, False)
    assert 0 < link["overhead"] <= link["latency"] < 0.1
    assert len(link["bandwidth"]) > 5
    assert 1e7 < machine["node"]["core_bandwidth"] <= machine["node"]["memory_bandwidth"] < 1e13
    assert "has no network" in predict("--ranks", "2,4", machine=file.read_text())["notes"][0]
