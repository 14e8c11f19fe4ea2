"""Uneven work under `farm.balance: dynamic`, and what that and `farm.reproducible` cost."""

import json
from pathlib import Path
from typing import Any

from harness import ROOT, Bench, Cell, Table, Target

TITLE = "Dynamic balancing and the same bits"

DYNAMIC = ("--set", "farm.balance=dynamic")
REPRODUCIBLE = ("--set", "farm.reproducible=true")
RANKS = 16
RANKS_ON_NODE = 4
PICTURES: dict[str, dict[str, object]] = {
    "one step": {"width": 200, "height": 2000, "depth": 1000},
    "200 short steps": {"width": 20, "height": 2000, "depth": 100, "frames": 200},
}


def mandelbrot(bench: Bench, **parameters: object) -> Path:
    config = bench.scratch / "mandelbrot.yaml"
    config.write_text(json.dumps({"problem": "mandelbrot", "parameters": parameters, "farm": {"threads": 1}}))
    return config


def solve(bench: Bench, *words: object, ranks: int = 1) -> Any:
    done = bench.process(*words, "--quiet", "--json", "-", ranks=ranks)
    if done.code != 0:
        raise RuntimeError(f"{words} failed: {done.errors}")
    return done.result


def simulator(bench: Bench, first_node_speed: float = 1) -> list[object]:
    """The words that start the test plugin on simulated nodes with the links of the example InfiniBand cluster."""
    nodes = range(RANKS // RANKS_ON_NODE)
    hosts = "".join(
        f'<host id="node{k}" speed="{first_node_speed if k == 0 else 1}Gf" core="{RANKS_ON_NODE}"/>'
        f'<link id="link{k}" bandwidth="12GBps" latency="0.75us"/>'
        for k in nodes
    )
    routes = "".join(
        f'<route src="node{j}" dst="node{k}"><link_ctn id="link{j}"/><link_ctn id="link{k}"/></route>'
        for j in nodes
        for k in nodes[j + 1 :]
    )
    platform, hostfile = bench.scratch / "platform.xml", bench.scratch / "hosts"
    platform.write_text(
        "<?xml version='1.0'?>\n<!DOCTYPE platform SYSTEM \"https://simgrid.org/simgrid.dtd\">\n"
        f'<platform version="4.1"><zone id="all" routing="Full">{hosts}{routes}</zone></platform>\n'
    )
    hostfile.write_text("".join(f"node{rank // RANKS_ON_NODE}\n" for rank in range(RANKS)))
    settings = ["smpi/host-speed:1Gf", "smpi/privatization:no", "smpi/lat-factor:0:1", "smpi/bw-factor:0:1"]
    return [
        *("smpirun", "-np", RANKS, "-platform", platform, "-hostfile", hostfile, "--log=root.thres:warning"),
        *(f"--cfg={setting}" for setting in settings),
        bench.build / "tests" / "smpi" / "uneven_plugin.so",
    ]


def mapping_seconds(result: Any) -> float:
    """The mean over the ranks of the time in the map."""
    escape = next(job for job in result["farm"]["jobs"] if job["name"] == "Escape")
    return float(escape["seconds"]["map"] / (1 + result["farm"]["imbalance"]))


def uneven(bench: Bench) -> Table:
    # Simulated workers time their phases for a trace only.
    traced = ("--trace", bench.scratch / "trace.json")
    places: dict[str, tuple[list[object], int]] = {
        "2 real ranks": ([bench.build / "tests" / "uneven_plugin"], 2),
        f"{RANKS} simulated ranks": (simulator(bench), 1),
    }
    rows: list[list[Cell]] = []
    targets = []
    for place, (program, ranks) in places.items():
        for name, picture in PICTURES.items():
            words = [*program, "run", mandelbrot(bench, **picture), *traced]
            results = [solve(bench, *words, *setting, ranks=ranks) for setting in ((), DYNAMIC)]
            static, dynamic = (100 * (one["seconds"]["solve"] / mapping_seconds(one) - 1) for one in results)
            rows.append([place, name, static, dynamic, results[1]["balance"]["moves"], results[1]["balance"]["lent"]])
            if name == "one step":
                targets.append(Target(f"Mandelbrot beyond perfect balance on {place}", dynamic, 10, unit="%"))
    return Table(
        "Uneven elements",
        "The upper half of the Mandelbrot set as a plain list of rows (`tests/bsf/farm/uneven_plugin.cpp`). The solve "
        "time beyond the ranks' mean time in the map, so waiting and messages count too.",
        ["On", "Run", "Static, %", "Dynamic, %", "Moves", "Elements lent"],
        rows,
        targets,
    )


def slow_node(bench: Bench) -> Table:
    ideal = RANKS / (RANKS - RANKS_ON_NODE / 2)
    rows: list[list[Cell]] = []
    targets = []
    for name, picture in PICTURES.items():
        config = mandelbrot(bench, **picture, even=True)

        def timed(speed: float, *setting: str, config: Path = config) -> float:
            return float(solve(bench, *simulator(bench, speed), "run", config, *setting)["seconds"]["solve"])

        turns = [(timed(1), timed(0.5, *DYNAMIC)) for _ in range(1 if bench.quick else 3)]
        equal, dynamic = map(min, zip(*turns, strict=True))
        rows.append([name, equal * ideal, timed(0.5), dynamic])
        excess = 100 * (dynamic / (equal * ideal) - 1)
        targets.append(Target(f"A node at half speed beyond the ideal, {name}, simulated", excess, 10, unit="%"))
    return Table(
        "A slow node",
        f"Even rows on {RANKS} ranks **simulated** by SimGrid, of which the master's node of {RANKS_ON_NODE} runs at "
        "half speed. The ideal is the time on equal nodes, scaled by the speed that is lost. The best of runs in turn.",
        ["Run", "Ideal, s", "Static, s", "Dynamic, s"],
        rows,
        targets,
    )


def costs(bench: Bench) -> Table:
    settings = {"plain": (), "dynamic": DYNAMIC, "reproducible": REPRODUCIBLE}
    rows: list[list[Cell]] = []
    worst = {"dynamic": -100.0, "reproducible": -100.0}
    for problem in ("gravity", "jacobi", "pagerank", "newton"):
        for ranks, threads in ((1, 2), (2, 1)):
            best = dict.fromkeys(settings, float("inf"))
            for _ in range(2 if bench.quick else 7):
                for name, setting in settings.items():
                    config = ROOT / "configs" / f"{problem}.yaml"
                    done = bench.bsf("run", config, "--threads", threads, *setting, ranks=ranks)
                    best[name] = min(best[name], done.result["seconds"]["solve"])
            excess = {name: 100 * (best[name] / best["plain"] - 1) for name in worst}
            rows.append([problem, ranks, threads, best["plain"], *excess.values()])
            worst = {name: max(worst[name], excess[name]) for name in worst}
    return Table(
        "What they cost",
        "The examples' configs, whose work is even. Solve time, the best of runs in turn. Only `gravity` has a list "
        "that can move.",
        ["Config", "Ranks", "Threads", "Seconds", "Dynamic, % more", "Reproducible, % more"],
        rows,
        [
            Target("Dynamic balancing on even work, the worst case", worst["dynamic"], 3, unit="%"),
            Target("Reproducible results, the worst case", worst["reproducible"], 15, unit="%"),
        ],
    )


def run(bench: Bench) -> list[Table]:
    built = bench.process("cmake", "--build", bench.build, "--target", "uneven_plugin", "uneven_plugin_simulated")
    if built.code != 0:
        raise RuntimeError(built.output + built.errors)
    return [uneven(bench), slow_node(bench), costs(bench)]
