"""The Newton paper's models, against its times, the memory's speed and the peers; and Newton on Netlib."""

import json

import yaml

from harness import ROOT, Bench, Cell, Plot, Table, Target, Timed, shifted_ratio
from harness.peers import agrees, fastest_peer

TITLE = "The generalized Newton method"

CONFIGS = ROOT / "configs" / "newton"
# The Newton paper's best time in seconds, and its Δ1, Δ2, Δ3 where it gives them.
PAPER: dict[str, tuple[float, str | None]] = {
    "table1-1": (55.0, "1.5e-8, 1.8e-12, 1.2e-7"),
    "table1-2": (155.4, "6.1e-10, 3.4e-13, 3.6e-8"),
    "table1-3": (1007.5, "3.9e-8, 1.4e-13, 6.1e-7"),
    "table1-4": (2660.8, "2.1e-7, 1.4e-12, 7.1e-7"),
    "table3": (15.49, None),
    "table4": (28.21, None),
    "table5-1": (400.02, "2.1e-6, 2.1e-7, 1.1e-10"),
    "table5-2": (484.62, "8.1e-6, 3.6e-6, 5.6e-11"),
}
RACED = [(500, 10_000, 1), (3000, 10_000, 0.01), (1000, 200_000, 0.01)]
CLP_AND_HIGHS = ("HiGHS ipm", "HiGHS simplex", "Clp auto", "Clp barrier")


def solve(bench: Bench, *arguments: object, repeats: int = 1) -> Timed:
    done = bench.bsf("run", *arguments, repeats=repeats, memory=True)
    result = done.result
    if result["status"] != "optimal" or abs(result["objective"] / result["known_objective"] - 1) > 1e-9:
        raise RuntimeError(f"a wrong answer on {arguments}")
    return done


def paper_models(bench: Bench) -> Table:
    table = Table(
        "The Newton paper's models",
        "`configs/newton/`, on both cores in one process; each reaches the planted objective to 1e-9. The Newton "
        "paper's times are its best: Table 1's on one PC, the others on 16 to 144 processors. Its random "
        "models are not ours.",
        [
            "Config",
            "Model",
            "Generate, s",
            "Solve, s",
            "Linear, s",
            "Steps",
            "GB",
            "Δ1, Δ2, Δ3",
            "Paper, s",
            "Paper's Δ",
        ],
        [],
    )
    for name in ("table1-1", "table1-2", "table4") if bench.quick else PAPER:
        model = yaml.safe_load((CONFIGS / f"{name}.yaml").read_text())["model"]
        done = solve(bench, CONFIGS / f"{name}.yaml", repeats=3 if name == "table4" and not bench.quick else 1)
        seconds, newton = done.result["seconds"], done.result["newton"]
        size = f"{model['rows']:,} × {model['columns']:,} × {model['density']}"
        deltas = ", ".join(f"{newton[f'delta{k}']:.1e}" for k in (1, 2, 3))
        times = [seconds["load"], seconds["solve"], newton["seconds"]["linear"]]
        table.rows.append([name, size, *times, done.result["iterations"], done.peak_bytes / 1e9, deltas, *PAPER[name]])
        if name == "table4":
            read = bench.kernels("newton_benchmark", repeats=3)["streaming_read"]
            tenth = solve(bench, CONFIGS / "table4.yaml", "--set", "model.columns=1e5", repeats=3).result["seconds"]
            table.method += f" One streaming read of 1.2 GB takes {read:.3g} s."
            table.targets = [
                Target("Table 4's model against a streaming read of 1.2 GB", seconds["solve"] / read, 50),
                Target("Generating it against solving it", seconds["load"] / seconds["solve"], 1),
                Target("Its memory against 12 bytes a nonzero", done.peak_bytes / 1.2e9, 1.3),
                Target("Its time against that for a tenth of the columns", seconds["solve"] / tenth["solve"], 12),
            ]
    return table


def against_peers(bench: Bench) -> Table:
    patience = 10 if bench.quick else 110
    table = Table(
        "The smaller ones against the peers",
        "Solve time, with reading left out on both sides: `bsf solve` at its defaults, the best of three. Clp and "
        f"HiGHS ({'; '.join(CLP_AND_HIGHS)}) are stopped at {patience} times bsf's time, and the ratio is then an "
        "upper bound.",
        ["Model", "bsf, s", "PDLP, s", "Best of Clp and HiGHS", "Its time, s"],
        [],
    )
    to_fastest, to_classic = [], []
    for rows, columns, density in RACED[1:2] if bench.quick else RACED:
        name = f"{rows} × {columns} × {density}"
        _, file = bench.generate(name, generator="wide", rows=rows, columns=columns, density=density)
        result = min((bench.bsf("solve", file).result for _ in range(3)), key=lambda one: one["seconds"]["solve"])
        ours, optimum = result["seconds"]["solve"], result["objective"]
        pdlp = fastest_peer(bench, file, optimum, 2 * patience * ours, ("PDLP",), reading=False)
        classic = fastest_peer(bench, file, optimum, patience * ours, CLP_AND_HIGHS, reading=False)
        table.rows.append([name, ours, pdlp.seconds, classic.setting, classic.seconds])
        to_classic.append(ours / classic.seconds)
        to_fastest.append((ours, min(pdlp.seconds, classic.seconds)))
    table.targets = [
        Target("The Newton paper's models against Clp and HiGHS, the worst", max(to_classic), 0.01),
        Target("The Newton paper's models against the fastest peer", shifted_ratio(to_fastest), 0.005),
    ]
    return table


def netlib(bench: Bench) -> list[Table]:
    optima, limit = bench.optima("netlib"), 10
    unsolved: list[list[Cell]] = []
    for model, optimum in optima.items():
        result = bench.bsf("solve", model, "--method", "newton", "--time-limit", limit).result
        if result["status"] in ("infeasible", "unbounded") or (
            result["status"] == "optimal" and not agrees(result["objective"], optimum)
        ):
            raise RuntimeError(f"a wrong answer on {model.name}")
        if result["status"] != "optimal":
            unsolved.append([model.name.split(".")[0], result["status"], max(result["residuals"].values())])
    if not optima:
        return []
    share = Target(
        f"Netlib models that Newton alone solves in {limit} s", 100 * (1 - len(unsolved) / len(optima)), 90, True, "%"
    )
    method = f"`--method newton` solves all {len(optima)} models within {limit} s each, except these:"
    return [Table("Newton alone on Netlib", method, ["Model", "Status", "Largest residual"], unsolved, [share])]


def schemes(bench: Bench) -> Table:
    study = ROOT / "configs" / "studies" / "newton-schemes.yaml"
    times = bench.study(study)
    counts = list(times["column"])
    speedups = {name: [curve[1] / curve[ranks] for ranks in counts] for name, curve in times.items()}

    plan = yaml.safe_load(study.read_text())
    keys = {**plan["set"], "parameters.scheme": "column", "farm.threads": 1}
    words = [word for key, value in keys.items() for word in ("--set", f"{key}={json.dumps(value)}")]
    alone = solve(bench, ROOT / "configs" / "newton.yaml", *words).result
    seconds, aim = alone["newton"]["seconds"], next(job for job in alone["farm"]["jobs"] if job["name"] == "Aim")
    gamma, alpha = seconds["linear"] / seconds["rest"], aim["seconds"]["map"] / seconds["hessian"]
    bounds = {"column": ("31", f"gamma={gamma}"), "row": ("35", f"alpha={alpha}"), "cell": ("34", f"{gamma=},{alpha=}")}
    rows: list[list[Cell]] = [[name, curve[1], *speedups[name]] for name, curve in times.items()]
    for model, (formula, costs) in bounds.items():
        label, options = f"({formula}), {model}", ["--cost", costs, "--ranks", ",".join(map(str, counts))]
        curve = bench.bsf("predict", "--model", f"newton-{model}", *options).result["curve"]
        speedups[f"bound {label}"] = [point["speedup"] for point in curve]
        rows.append([f"bound {label}", None, *speedups[f"bound {label}"]])
    series = {name: list(zip(map(float, counts), values, strict=True)) for name, values in speedups.items()}
    return Table(
        "The five schemes, simulated",
        "`configs/studies/newton-schemes.yaml`: speedups **simulated** by SimGrid on the example InfiniBand cluster, "
        f"each over its own time on one rank, beside the Newton paper's bounds with γ = {gamma:.2g} and "
        f"α = {alpha:.2g} as measured on one rank. The bounds leave communication out, and take the linear solves to "
        "be sequential, which ours are not.",
        ["Scheme", "One rank, s", *map(str, counts)],
        rows,
        plots=[Plot("newton-schemes", "Ranks", "Speedup, simulated", series, log_y=True)],
    )


def run(bench: Bench) -> list[Table]:
    tables = [paper_models(bench), against_peers(bench)]
    return tables if bench.quick else [*tables, *netlib(bench), schemes(bench)]
