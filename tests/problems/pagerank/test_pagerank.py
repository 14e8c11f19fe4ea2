"""PageRank against its definition, and with it distributed vectors under every command."""

import json
import random
import signal
import subprocess

import numpy as np
import pytest

from support import ROOT, command, refusal, result, settings

CONFIG = ROOT / "configs" / "pagerank.yaml"
SMALL = settings(model__nodes=3000, model__reach=20)


def config_for(folder, text):
    (folder / "links.txt").write_text(text)
    (folder / "graph.yaml").write_text("problem: pagerank\nmodel:\n  file: links.txt\n")
    return folder / "graph.yaml"


def stationary(links, nodes, damping=0.85):
    """The leading eigenvector of the Google matrix, in which a node without links leads to all."""
    moves = np.zeros((nodes, nodes))
    for source, target in links:
        moves[target, source] += 1
    moves[:, moves.sum(axis=0) == 0] = 1
    values, vectors = np.linalg.eig(damping * moves / moves.sum(axis=0) + (1 - damping) / nodes)
    leading = vectors[:, np.argmax(values.real)].real
    return list(leading / leading.sum())


@pytest.mark.parametrize(
    ("ranks", "options"), [(1, []), (3, ["--threads", 2]), (5, settings(farm__master="dedicated"))]
)
@pytest.mark.parametrize(("nodes", "count"), [(60, 150), (3, 2)])
def test_an_edge_list_gives_the_stationary_distribution(nodes, count, ranks, options, tmp_path):
    draw = random.Random(nodes)
    links = [(0, nodes - 1), *((draw.randrange(nodes), draw.randrange(nodes)) for _ in range(count - 1))]
    config = config_for(tmp_path, "# from to\n" + "".join(f"{source}\t{target}\n" for source, target in links))
    answer, wanted = result("run", config, *options, ranks=ranks), stationary(links, nodes)
    assert answer["values"] == pytest.approx(wanted, abs=1e-8)
    assert answer["highest"]["rank"] == pytest.approx(wanted[answer["highest"]["node"]]) == pytest.approx(max(wanted))


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "holds no link"), ("0 1\n1 x\n", "links.txt:2: "), (f"0 {2**31 - 1}\n", "below"), (f"0 {2**62}\n", "below")],
)
def test_a_bad_edge_list_is_refused(text, message, tmp_path):
    assert message in refusal("run", config_for(tmp_path, text))


def test_it_resumes_on_other_ranks(tmp_path):
    def ranks_in(name):
        return json.loads((tmp_path / name).read_text())["values"]

    words, saved = ["run", CONFIG, *SMALL], tmp_path / "saved"
    whole = result(*words, "--solution", tmp_path / "whole.json")
    result(*words, *settings(limits__iterations=21), "--checkpoint", saved, code=1, ranks=2)
    resumed = result(*words, "--resume", saved, "--solution", tmp_path / "resumed.json", ranks=3)
    assert resumed["iterations"] == whole["iterations"]
    assert ranks_in("resumed.json") == pytest.approx(ranks_in("whole.json"), rel=1e-12)
    assert sum(ranks_in("whole.json")) == pytest.approx(1)


def test_a_time_limit_and_a_signal_end_the_loop():
    endless = ["run", CONFIG, *SMALL, *settings(parameters__damping=1 - 1e-12, parameters__tolerance=1e-300)]
    assert result(*endless, "--time-limit", 0.3, code=1, ranks=3)["status"] == "time_limit"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL, "text": True}
    with subprocess.Popen(command(*endless, "--json", "-", ranks=2), **pipes) as process:
        assert any("change" in line for line in process.stderr)
        process.send_signal(signal.SIGUSR1)
        assert json.loads(process.communicate(timeout=60)[0])["status"] == "interrupted"


def test_the_trace_shows_exchanges_on_every_rank(tmp_path):
    result("run", CONFIG, *SMALL, "--trace", tmp_path / "trace.json", ranks=3)
    events = json.loads((tmp_path / "trace.json").read_text())["traceEvents"]
    assert len({(event["pid"], event["tid"]) for event in events if event["name"] == "exchange"}) == 3


def test_the_prediction_charges_for_a_longer_reach():
    def communication(reach):
        options = ["--machine", ROOT / "configs/machines/ethernet.yaml", "--ranks", 64, "--budget", 0.2]
        graph = settings(model__nodes=20_000, model__reach=reach, limits__iterations=8)
        return result("predict", CONFIG, *graph, *options)["curve"][-1]["phases"]["communication"]

    assert communication(10_000) > 5 * communication(10)
