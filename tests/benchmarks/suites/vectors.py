"""Distributed vectors: their exchanges against bare MPI, and how far the plugins on them scale."""

import json
import random
from pathlib import Path

from harness import ROOT, Bench, Cell, Plot, Table, Target

TITLE = "Distributed vectors"


def exchanges(bench: Bench) -> Table:
    pair = bench.kernels("exchange_benchmark", "exchange|bare", ranks=2, repeats=5 if bench.quick else 11)
    alone = bench.kernels("exchange_benchmark", "links")
    rows: list[list[Cell]] = []
    targets = []
    for kind, sizes in (("dense", (10_000, 1_000_000)), ("sparse", (100, 10_000))):
        times = [(size, pair[f"{kind}_exchange/{size}"], pair[f"bare_{kind}/{size}"]) for size in sizes]
        rows += [[f"{kind}, {size:,} entries", ours * 1e6, bare * 1e6, ours / bare] for size, ours, bare in times]
        worst = max(ours / bare for _, ours, bare in times)
        targets.append(Target(f"A {kind} exchange against bare MPI, the worse size", worst, 1.2))
    ours, bare = alone["links_on_vectors"], alone["links_on_arrays"]
    rows.append(["one process, 10⁷ links", ours * 1e6, bare * 1e6, ours / bare])
    return Table(
        "The cost of an exchange",
        "Steps of a loop on 2 ranks that compute nothing. Dense: a sum into all entries and a read of all, beside "
        "`MPI_Allreduce`. Sparse: a read of each rank's boundary, beside `MPI_Sendrecv`. The last row is a step of "
        "PageRank beside the same loop on plain arrays. Google Benchmark, medians, shared memory.",
        ["Exchange", "Farm, µs", "Bare, µs", "Ratio"],
        rows,
        targets,
    )


def scaling(bench: Bench) -> Table:
    times = bench.study(ROOT / "configs" / "studies" / "vectors.yaml")
    counts = list(times["pagerank"])
    speedups = {name: [(float(ranks), curve[1] / curve[ranks]) for ranks in counts] for name, curve in times.items()}
    return Table(
        "The examples, simulated",
        "`configs/studies/vectors.yaml`: speedups **simulated** by SimGrid on the example InfiniBand cluster, each "
        "over its own time on one rank. Both problems have 10⁷ entries.",
        ["Config", "One rank, s", *map(str, counts)],
        [[name, times[name][1], *(speedup for _, speedup in curve)] for name, curve in speedups.items()],
        [
            Target(f"Efficiency of {name} on {counts[-1]} ranks, simulated", 100 * speedup / ranks, 60, True, "%")
            for name, curve in speedups.items()
            for ranks, speedup in curve[-1:]
        ],
        plots=[Plot("vectors", "Ranks", "Speedup, simulated", speedups, log_y=True)],
    )


def newton(bench: Bench) -> Table:
    times = bench.study(ROOT / "configs" / "studies" / "newton-table4.yaml")
    alone = times["auto"][1]
    counts = list(times["auto"])
    speedups = [alone / times["auto"][ranks] for ranks in counts]
    return Table(
        "Newton on Table 4's model, simulated",
        "`configs/studies/newton-table4.yaml`: speedups of solving at the defaults, **simulated** by SimGrid on the "
        "example InfiniBand cluster. The Newton paper reached 51 on 144 processors. All simulated ranks share this "
        "computer's caches, and each of its interrupts holds up all of them.",
        ["One rank, s", *map(str, counts)],
        [[alone, *speedups]],
        [Target(f"Speedup of Table 4's model on {counts[-1]} ranks, simulated", speedups[-1], 52, True)],
    )


def scattered_grid(file: Path, side: int) -> Path:
    """Five points on a square grid, whose points are numbered at random."""
    number = random.Random(1).sample(range(1, side * side + 1), side * side)
    lines = [f"{own} {own} 4.4" for own in number]
    for i, own in enumerate(number):
        others = [number[i - 1]] * (i % side > 0) + [number[i - side]] * (i >= side)
        lines += [f"{max(own, other)} {min(own, other)} -1" for other in others]
    head = ["%%MatrixMarket matrix coordinate real symmetric", f"{len(number)} {len(number)} {len(lines)}"]
    file.write_text("\n".join(head + lines))
    return file


def plugins(bench: Bench) -> Table:
    matrix = bench.scratch / "scattered.yaml"
    matrix.write_text(f"problem: jacobi\nmodel: {{file: {scattered_grid(bench.scratch / 'scattered.mtx', 400)}}}\n")
    quest = bench.scratch / "long.yaml"
    quest.write_text("problem: quest\nmodel: {generator: transport, sources: 300, sinks: 300}\n")
    table = {"model.rows": 300, "model.columns": 20000, "model.density": 0.1, "parameters.presolve": False}
    configs = {
        "jacobi as numbered": (matrix, {"parameters.renumber": "never"}),
        "jacobi renumbered": (matrix, {"parameters.renumber": "always"}),
        "quest": (quest, {"parameters.rule": "paper"}),
        "tableau": (ROOT / "configs" / "tableau.yaml", table | {"parameters.rebuild_interval": 10}),
    }
    plan = {
        "source": "simulated",
        "machine": str(ROOT / "configs" / "machines" / "infiniband.yaml"),
        "ranks": [1, 16],
        "repeats": 1,
        "budget": 0,
        "set": {"limits.iterations": 60},
        "configs": [{"name": name, "config": str(file), "set": keys} for name, (file, keys) in configs.items()],
    }
    (file := bench.scratch / "plugins.yaml").write_text(json.dumps(plan))
    times = bench.study(file)
    gain = times["jacobi as numbered"][16] / times["jacobi renumbered"][16]
    return Table(
        "Renumbering, long points and rebuilds, simulated",
        "60 iterations, **simulated** on the same cluster. `jacobi`: a grid of 400 × 400 points that are numbered at "
        "random, without the time of METIS. `quest`: a transport model of 90,000 columns, by the paper's rule. "
        "`tableau`: 300 × 20,000, with a rebuild every 10 pivots.",
        ["Run", "One rank, s", "16 ranks, s", "Speedup"],
        [[name, curve[1], curve[16], curve[1] / curve[16]] for name, curve in times.items()],
        [
            Target("Renumbering a scattered grid on 16 ranks, simulated", gain, 2, True),
            Target("Speedup of tableau on 16 ranks, simulated", times["tableau"][1] / times["tableau"][16], 2, True),
        ],
    )


def run(bench: Bench) -> list[Table]:
    return [exchanges(bench)] if bench.quick else [exchanges(bench), scaling(bench), newton(bench), plugins(bench)]
