"""Runs and times the product and its kernels."""

import csv
import json
import os
import select
import signal
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[3]
SHARED_MODELS = ROOT.parent / "shared" / "models"


@dataclass
class Timed:
    """One finished process."""

    seconds: float
    peak_bytes: int  # Zero unless asked for.
    code: int
    output: str
    errors: str

    @property
    def result(self) -> Any:
        return json.loads(self.output)


@dataclass
class Bench:
    quick: bool
    scratch: Path
    build: Path = Path(os.environ.get("BSF_BUILD", ROOT / "build"))
    models: Path = Path(os.environ.get("BSF_MODELS", SHARED_MODELS if SHARED_MODELS.is_dir() else build / "models"))

    def process(self, *words: object, ranks: int = 1, timeout: float = 1800, memory: bool = False) -> Timed:
        """Runs a command, under mpirun for more than one rank, and ends it after `timeout` seconds."""
        launcher = ["mpirun", "--oversubscribe", "-np", ranks] if ranks > 1 else []
        # A child of this process would inherit its peak, so a small one in between does the measuring.
        peak = self.scratch / "peak"
        meter = ["time", "--quiet", "--format=%M", f"--output={peak}"] if memory else []
        command = [str(word) for word in (*meter, *launcher, *words)]
        with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
            start = time.perf_counter()
            child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
            handle = os.pidfd_open(child.pid)
            if not select.select([handle], [], [], timeout)[0]:
                os.kill(child.pid, signal.SIGTERM if launcher else signal.SIGKILL)
            child.wait()
            seconds = time.perf_counter() - start
            os.close(handle)
            output.seek(0)
            errors.seek(0)
            peak_bytes = 1024 * int(peak.read_text()) if memory else 0
            return Timed(seconds, peak_bytes, child.returncode, output.read(), errors.read())

    def bsf(self, *arguments: object, ranks: int = 1, repeats: int = 1, memory: bool = False) -> Timed:
        """The fastest of some runs of `bsf ARGUMENTS --quiet --json -`. Bad input is an error; any status is not."""
        words = [self.build / "bin" / "bsf", *arguments, "--quiet", "--json", "-"]
        runs = [self.process(*words, ranks=ranks, memory=memory) for _ in range(repeats)]
        for run in runs:
            if not run.output:
                raise RuntimeError(f"bsf {' '.join(map(str, arguments))} failed: {run.errors}")
        return min(runs, key=lambda run: run.seconds)

    def generate(self, name: str, **model: object) -> tuple[Path, Path]:
        """Writes a generated model as <name>.mps, once, and returns its config and that file."""
        config, file = self.scratch / f"{name}.yaml", self.scratch / f"{name}.mps"
        if not file.exists():
            config.write_text(json.dumps({"problem": "auto", "model": model}))
            done = self.process(self.build / "bin" / "bsf", "generate", config, "--output", file)
            if done.code != 0:
                raise RuntimeError(done.errors)
        return config, file

    def study(self, file: Path) -> dict[str, dict[int, float]]:
        """Runs a study, and returns the seconds of solving by config and ranks."""
        done = self.bsf("study", file, "--output", self.scratch / f"{file.stem}-study")
        if done.code != 0:
            raise RuntimeError(f"the study failed: {done.errors}")
        times: dict[str, dict[int, float]] = {}
        for point in done.result["points"]:
            times.setdefault(point["config"], {})[point["ranks"]] = point["observed"]
        return times

    def kernels(self, program: str, pattern: str = ".", ranks: int = 1, repeats: int = 7) -> dict[str, float]:
        """Median wall seconds of an iteration of each Google Benchmark, by name, with the repeats interleaved."""
        done = self.process(
            self.build / "tests" / program,
            f"--benchmark_filter={pattern}",
            f"--benchmark_repetitions={min(repeats, 3) if self.quick else repeats}",
            "--benchmark_min_time=0.1",
            "--benchmark_enable_random_interleaving=true",
            "--benchmark_format=json",
            ranks=ranks,
        )
        if done.code != 0:
            raise RuntimeError(f"{program} failed: {done.errors}")
        unit = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}
        times: dict[str, list[float]] = {}
        for row in done.result["benchmarks"]:
            if row["run_type"] == "iteration" and not row.get("error_occurred"):
                name = row["run_name"].removesuffix("/real_time")
                times.setdefault(name, []).append(row["real_time"] * unit[row["time_unit"]])
        return {name: statistics.median(values) for name, values in times.items()}

    def optima(self, folder: str) -> dict[Path, float]:
        """The test models of a folder, with their objectives. Empty without the models."""
        table = self.models / "expected.tsv"
        if not table.exists():
            return {}
        with table.open(encoding="utf-8") as lines:
            rows = csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
            return {self.models / r["file"]: float(r["objective"]) for r in rows if r["file"].startswith(folder + "/")}
