"""What a step of the farm costs, and what a second core gains."""

import json

from harness import ROOT, Bench, Cell, Table, Target

TITLE = "The farm"


def steps(bench: Bench) -> Table:
    alone = bench.kernels("farm_benchmark", "farm_step/1/")["farm_step/1"]
    pair = bench.kernels("farm_benchmark", ranks=2, repeats=15)
    small, bare_small = pair["farm_step/1"], pair["bare_mpi/1"]
    large, bare_large = pair["farm_step/10000"], pair["bare_mpi/10000"]
    return Table(
        "The cost of a step",
        "A step that sends numbers down and sums as many on the way up, beside a bare `MPI_Bcast` and "
        "`MPI_Reduce`. Google Benchmark, medians, shared memory.",
        ["Ranks", "Message", "Farm, µs", "Bare MPI, µs"],
        [
            [1, "one number", alone * 1e6, None],
            [2, "one number", small * 1e6, bare_small * 1e6],
            [2, "80 kB", large * 1e6, bare_large * 1e6],
        ],
        [
            Target("Farm step in one process", alone * 1e9, 100, unit="ns"),
            Target("Farm step of one number, beyond bare MPI", (small - bare_small) * 1e6, 1, unit="µs"),
            Target("Farm step of 80 kB against bare MPI", large / bare_large, 1.2),
        ],
    )


def pieces(bench: Bench) -> Table:
    numbers, calls, peak_bandwidth = 250_000, 5, 12e9
    built = bench.process("cmake", "--build", bench.build, "--target", "synthetic_plugin", "synthetic_plugin_simulated")
    parameters = {"elements": 144, "work": 0, "numbers": numbers, "steps": calls}
    (bench.scratch / "large.yaml").write_text(json.dumps({"problem": "synthetic", "parameters": parameters}))
    machine = str(ROOT / "configs" / "machines" / "infiniband.yaml")
    study = {"source": "simulated", "machine": machine, "ranks": [2, 8, 32, 144], "repeats": 1, "budget": 2}
    (bench.scratch / "pieces.yaml").write_text(json.dumps({**study, "configs": ["large.yaml"]}))
    words = ["study", bench.scratch / "pieces.yaml", "--output", bench.scratch / "pieces", "--quiet", "--json", "-"]
    done = bench.process(bench.build / "tests" / "synthetic_plugin", *words)
    if built.code != 0 or done.code != 0:
        raise RuntimeError(f"the study failed: {built.errors}{done.errors}")
    points = done.result["points"]
    rows: list[list[Cell]] = [
        [point["ranks"], *(point[key] / calls * 1e6 for key in ("observed", "predicted"))] for point in points
    ]
    return Table(
        "Large orders and results",
        "A step that sends 2 MB down and sums 2 MB on the way up, **simulated** by SimGrid on the example InfiniBand "
        f"cluster, whose link carries 2 MB in {8e6 * numbers / peak_bandwidth:.0f} µs. "
        "Sent whole, they would cost eight times as much on 144 ranks as on 2. The test plugin is not optimized, so "
        "its sums are slow.",
        ["Ranks", "Simulated, µs", "Predicted, µs"],
        rows,
        [
            Target(
                "A step of 2 MB on 144 ranks against 2, simulated", points[3]["observed"] / points[0]["observed"], 2.5
            )
        ],
    )


def speedup(bench: Bench) -> Table:
    layouts = {"1 thread": (1, 1), "2 threads": (1, 2), "2 ranks": (2, 1)}
    times: dict[str, list[float]] = {name: [] for name in layouts}
    for _ in range(2 if bench.quick else 7):
        for name, (ranks, threads) in layouts.items():
            done = bench.bsf("run", ROOT / "configs" / "gravity.yaml", "--threads", threads, ranks=ranks)
            times[name].append(done.result["seconds"]["solve"])
    best = {name: min(seconds) for name, seconds in times.items()}
    return Table(
        "Two cores against one",
        "`configs/gravity.yaml`, which is bound by arithmetic and not by memory. Solve time, the best of runs in turn.",
        ["Layout", "Seconds", "Speedup"],
        [[name, seconds, best["1 thread"] / seconds] for name, seconds in best.items()],
        [Target(f"Speedup on {name}", best["1 thread"] / best[name], 1.8, at_least=True) for name in list(layouts)[1:]],
    )


def run(bench: Bench) -> list[Table]:
    return [steps(bench), pieces(bench), speedup(bench)]
