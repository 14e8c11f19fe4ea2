"""How fast a model file is read, how that grows with its size, and what ranks gain by reading it in parts."""

import os
from pathlib import Path
from typing import Any

from harness import Bench, Cell, Table, Target, Timed

TITLE = "Reading models"

ROWS, DENSITY, COLUMNS_A_MEGABYTE = 2000, 0.01, 1105


def fastest(bench: Bench, sign_of_success: str, *words: object) -> Timed:
    runs = [bench.process(*words, memory=True) for _ in range(1 if bench.quick else 3)]
    if sign_of_success not in runs[0].output:
        raise RuntimeError(f"{words[0]} did not read the model: {runs[0].output}{runs[0].errors}")
    return min(runs, key=lambda run: run.seconds)


def read_by_bsf(bench: Bench, model: Path) -> Timed:
    origin = bench.scratch / "origin.sol"
    origin.write_text("# Objective value = 0\n")
    return fastest(bench, "primal residual", bench.build / "bin" / "bsf", "verify", model, origin)


def growth(bench: Bench) -> Table:
    rows: list[list[Cell]] = []
    per_byte, speedup = [], 0.0
    for megabytes in (15, 150) if bench.quick else (150, 500, 1500):
        columns = megabytes * COLUMNS_A_MEGABYTE
        _, model = bench.generate(f"read-{megabytes}", generator="wide", rows=ROWS, columns=columns, density=DENSITY)
        os.sync()  # Writing it to disk would compete with the readers.
        size, ours = model.stat().st_size, read_by_bsf(bench, model)
        clp = fastest(bench, "Model was imported", "clp", "-import", model, "-quit") if megabytes == 150 else None
        model.unlink()
        if clp:
            speedup = clp.seconds / ours.seconds
        per_byte.append((ours.seconds / size, ours.peak_bytes / size))
        theirs: list[Cell] = [clp.seconds, round(clp.peak_bytes / 1e6)] if clp else [None, None]
        rows.append([round(size / 1e6), ours.seconds, round(ours.peak_bytes / 1e6), *theirs])
    return Table(
        "MPS files",
        "`wide` models of 2000 rows and density 0.01 as plain MPS in the page cache. Whole processes, the fastest "
        "of three: `bsf verify` of the zero point, which reads the model, beside `clp -import FILE -quit`.",
        ["File, MB", "bsf, s", "bsf, MB of memory", "Clp, s", "Clp, MB of memory"],
        rows,
        [
            Target("Reading 150 MB of MPS, speed against Clp", speedup, 2, at_least=True),
            Target("Reading time per byte, at ten times the size", per_byte[-1][0] / per_byte[0][0], 1.3),
            Target("Reading memory per byte, at ten times the size", per_byte[-1][1] / per_byte[0][1], 1.3),
        ],
    )


def bound_every_column(model: Path, columns: int) -> None:
    with model.open("r+b") as file:
        file.seek(-len(b"ENDATA\n"), os.SEEK_END)
        file.write(b"BOUNDS\n")
        file.writelines(b" UP BND x%d 1000\n" % (j + 1) for j in range(columns))
        file.write(b"ENDATA\n")


def by_newton(bench: Bench, model: Path, ranks: int, iterations: int | None = None) -> Any:
    limit = [] if iterations is None else ["--set", f"limits.iterations={iterations}"]
    words = ["solve", model, "--method", "newton", "--set", "parameters.presolve=false", "--threads", 1, *limit]
    result = bench.bsf(*words, ranks=ranks).result
    if result["status"] not in ("optimal", "iteration_limit") or result.get("read_in_parts", False) != (ranks > 1):
        raise RuntimeError(f"{model} was not solved as it should be on {ranks} ranks: {result}")
    return result


def measure_parts(bench: Bench, kind: str, model: Path, iterations: int | None) -> tuple[list[Cell], list[Target]]:
    os.sync()
    alone, spread = (by_newton(bench, model, ranks, iterations) for ranks in (1, 4))
    loads = [[by_newton(bench, model, ranks, 0)["seconds"]["load"] for ranks in (1, 2)] for _ in range(2)]
    one, two = (min(seconds) for seconds in zip(*loads, strict=True))
    peaks = [alone["memory"]["master"], spread["memory"]["master"], spread["memory"]["worker"]]
    size = model.stat().st_size
    model.unlink()
    return [kind, round(size / 1e6), one, two, *(round(peak / 1e6) for peak in peaks)], [
        Target(f"Memory of the largest of 4 ranks against one process, {kind}", max(peaks[1:]) / peaks[0], 0.4),
        Target(f"Reading MPS on 2 ranks, speed against one, {kind}", one / two, 1.6, at_least=True),
    ]


def in_parts(bench: Bench) -> Table:
    megabytes, points = (300, 1600) if bench.quick else (1000, 2900)
    columns = megabytes * COLUMNS_A_MEGABYTE
    _, wide = bench.generate("parts-long", generator="wide", rows=ROWS, columns=columns, density=DENSITY)
    long_row, long_targets = measure_parts(bench, "long columns", wide, None)
    _, transport = bench.generate("parts-short", generator="transport", sources=points, sinks=points)
    bound_every_column(transport, points * points)
    short_row, short_targets = measure_parts(bench, "short columns", transport, 5)
    return Table(
        "MPS files in parts",
        "Newton without presolve, on real ranks of one thread. Long columns: a `wide` model with 20 entries a column, "
        "solved to the end. Short columns: a `transport` model with 2, and a line in BOUNDS for each, stopped after 5 "
        "steps and then measured by the certificate. Reading is `seconds.load`, which includes building the cells, "
        "the faster of two runs. Memory is each rank's peak.",
        ["Model", "File, MB", "1 rank, s", "2 ranks, s", "One process, MB", "Master of 4, MB", "Worker of 4, MB"],
        [long_row, short_row],
        long_targets + short_targets,
    )


def run(bench: Bench) -> list[Table]:
    return [growth(bench), in_parts(bench)]
