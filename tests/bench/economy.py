#!/usr/bin/env python3
"""Times simulations and total-cost studies against HiGHS and PyPSA.

It prints a Markdown table, and asserts nothing. The cases and the peers'
models come from ../shared. The peers need the program `highs` and a `python3`
with highspy and pypsa on the path; a peer that is missing is shown as absent.
"""
import argparse
import csv
import json
import math
import os
import random
import re
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

SHARED = Path(__file__).absolute().parents[2].parent / "shared"
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
# The best known total costs in M$, and how closely a run must match them.
BEST_KNOWN = {"rts73-days": 890.1929, "rts73-year": 837.5407,
              "rts73-joint": 881.8539}
TOLERANCE = 0.001

Word = str | int | float | Path
Row = dict[str, str]


@dataclass(frozen=True)
class Timing:
    output: str
    status: int
    seconds: float
    cpu_seconds: float
    peak_megabytes: float

    def json(self) -> dict[str, Any]:
        answer: dict[str, Any] = json.loads(self.output)
        return answer


@dataclass(frozen=True)
class Proof:
    cpu_seconds: float
    proved: bool
    bound: float
    cost: float


def run(*words: Word) -> Timing:
    """From start to exit."""
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in words], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          env=os.environ | ONE_THREAD) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return Timing(output, process.returncode, time.perf_counter() - start,
                  usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def figure(value: float) -> str:
    """To three significant digits."""
    return f"{float(f'{value:.3g}'):g}"


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def case(name: str) -> Path:
    return SHARED / "data" / name


def read_table(path: Path) -> list[Row]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def write_table(path: Path, rows: Iterable[Row]) -> None:
    """Row by row, since a child's peak memory starts from this process's."""
    with path.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        for number, row in enumerate(rows):
            if number == 0:
                writer.writerow(row.keys())
            writer.writerow(row.values())


def copy_case(name: str, folder: Path) -> Path:
    folder.mkdir()
    for table in case(name).glob("*.csv"):
        shutil.copyfile(table, folder / table.name)
    return folder


def ten_years(folder: Path) -> Path:
    """rts73-year ten times over, with noise so that no two rows are alike."""
    year = read_table(copy_case("rts73-year", folder) / "hours.csv")
    noise = random.Random(1)

    def varied(key: str, cell: str, number: int) -> str:
        if key in ("period", "weight"):
            return str(number + 1) if key == "period" else "0.1"
        share = float(cell) * noise.uniform(0.98, 1.02)
        return f"{min(share, 1):.3f}".rstrip("0").rstrip(".")

    write_table(folder / "hours.csv",
                ({key: varied(key, cell, number) for key, cell in row.items()}
                 for number in range(10) for row in year))
    return folder


def year_of_real1354(folder: Path) -> Path:
    """Gives the grid invented fuel costs and three invented load profiles."""
    noise = random.Random(1)
    regions = 3
    buses = read_table(copy_case("real1354", folder) / "buses.csv")
    for position, bus in enumerate(buses):
        bus["load_profile"] = f"load{position * regions // len(buses)}"
    write_table(folder / "buses.csv", buses)

    fuels = {"hydro": 4, "nuclear": 10, "coal": 32, "gas": 58, "oil": 110}
    units = read_table(folder / "generators.csv")
    for unit in units:
        fuel = unit["fuel"] = noise.choices(list(fuels), [3, 3, 5, 7, 2])[0]
        unit["cost_per_mwh"] = f"{fuels[fuel] * noise.uniform(0.8, 1.2):.2f}"
    write_table(folder / "generators.csv", units)

    hours = [{"period": "1", "weight": "1"} for _ in range(8760)]
    for region in range(regions):
        weather = 0.0
        for hour, row in enumerate(hours):
            weather = 0.95 * weather + noise.gauss(0, 0.008)
            season = 0.1 * math.cos(2 * math.pi * hour / 8760)
            day = -0.13 * math.cos(2 * math.pi * (hour - 3 - region) / 24)
            weekend = -0.07 if hour // 24 % 7 >= 5 else 0
            share = min(0.74 + season + day + weekend + weather, 1)
            row[f"load{region}"] = f"{share:.4f}"
    write_table(folder / "hours.csv", hours)
    return folder


def year_with_storage(folder: Path) -> Path:
    """rts73-year as one period, with the stores that stand in rts73-joint."""
    stores = read_table(case("rts73-joint") / "storage.csv")
    corridors = read_table(copy_case("rts73-year", folder) / "corridors.csv")
    write_table(folder / "storage.csv",
                (row for row in stores if int(row["existing"]) > 0))
    write_table(folder / "corridors.csv",
                (row | {"max_new": "0"} for row in corridors))
    write_table(folder / "hours.csv",
                [row | {"period": "1"}
                 for row in read_table(folder / "hours.csv")])
    return folder


class Benchmark:
    def __init__(self, program: Path, scratch: Path, limit: float) -> None:
        self.program = program
        self.scratch = scratch
        self.peer_limit = limit

    def gridwright(self, *words: Word, threads: int = 1) -> Timing:
        timing = run(self.program, *words, "--threads", threads, "--quiet",
                     "--json")
        if not timing.output:
            raise SystemExit("gridwright-cli failed on: "
                             + " ".join(map(str, words)))
        return timing

    def simulate(self, folder: Path, threads: int = 1,
                 repeats: int = 9) -> Timing:
        """The run of median length."""
        runs = [self.gridwright("simulate", folder, threads=threads)
                for _ in range(repeats)]
        return sorted(runs, key=lambda own: own.seconds)[repeats // 2]

    def solve(self, name: str, *options: Word) -> Timing:
        return self.gridwright("solve", case(name), "--objective",
                               "total-cost", *options)

    @cached_property
    def year(self) -> Timing:
        return self.simulate(case("rts73-year"))

    def highs_proof(self, folder: Path, *options: str) -> Proof | None:
        """Of the textbook model."""
        model = self.scratch / "model.lp"
        if not shutil.which("highs") or run(
                "python3", SHARED / "tools/economy.py", "lp", folder,
                model, *options).status != 0:
            return None
        settings = self.scratch / "options.txt"
        settings.write_text(f"threads=1\nmip_rel_gap=0\n"
                            f"time_limit={self.peer_limit}\n"
                            f"log_file={self.scratch / 'log'}\n")
        timing = run("highs", "--options_file", settings, model)

        def reported(titles: str) -> str:
            found = re.search(rf"^ *(?:{titles})[ :]+(\S+)", timing.output,
                              re.MULTILINE)
            return found[1] if found else "nan"

        return Proof(timing.cpu_seconds,
                     reported("Status|Model status") == "Optimal",
                     float(reported("Dual bound")),
                     float(reported("Primal bound|Objective value")))

    def dispatch_against(self, peer: str, title: str, target: str) -> None:
        own = self.year
        other = run("python3", SHARED / "tools/peers.py", peer,
                    case("rts73-year"))
        cells = ["absent", ""]
        if other.status == 0:
            cost, seconds = map(float, other.output.split()[-2:])
            cells = [f"{figure(seconds)} s, {cost:.4f} M$",
                     f"{figure(seconds / own.cpu_seconds)}×"]
        print_row(f"Simulate rts73-year, against {title}",
                  f"{figure(own.cpu_seconds)} s, {own.json()['cost']:.4f} M$",
                  *cells, target)

    def two_threads(self) -> None:
        pairs = [[self.simulate(case("rts73-year"), threads, 1).seconds
                  for threads in (1, 2)] for _ in range(15)]
        one = statistics.median(pair[0] for pair in pairs)
        two = statistics.median(pair[1] for pair in pairs)
        print_row("Two threads against one, by the clock", f"{figure(two)} s",
                  f"{figure(one)} s", f"{figure(one / two)}×", "≥ 1.7×")

    def more_hours(self) -> None:
        ten = self.simulate(ten_years(self.scratch / "ten"), repeats=3)
        print_row("Ten times the hours against rts73-year",
                  f"{figure(ten.cpu_seconds)} s",
                  f"{figure(self.year.cpu_seconds)} s",
                  f"{figure(ten.cpu_seconds / self.year.cpu_seconds)}×",
                  "≤ 11×")

    def proof(self, name: str, target: str, secure: bool = False) -> None:
        own = self.solve(name, "--time-limit", 120, "--security",
                         "n-1" if secure else "none")
        peer = self.highs_proof(case(name), *(["--n1"] if secure else []))
        answer = own.json()
        cells = ["absent", ""]
        if peer:
            above = "" if peer.proved else "> "
            ratio = f"{above}{figure(peer.cpu_seconds / own.cpu_seconds)}×"
            cells = [f"{above}{figure(peer.cpu_seconds)} s",
                     ratio if answer["status"] == "optimal" else "no proof"]
        print_row(f"Prove {name}{' under N-1' if secure else ''}, "
                  "against HiGHS",
                  f"{figure(own.cpu_seconds)} s, {answer['cost']:.4f} M$, "
                  f"{answer['status']}",
                  *cells, target)

    def best_known(self, name: str, limit: int, target: str) -> None:
        own = self.solve(name, "--time-limit", limit, "--target",
                         BEST_KNOWN[name] + TOLERANCE)
        print_row(f"Reach the best known plan of {name}",
                  f"{figure(own.cpu_seconds)} s, {outcome(own)}",
                  f"{BEST_KNOWN[name]} M$", "", target)

    def bound(self, name: str, limit: int) -> None:
        own = self.solve(name, "--time-limit", limit)
        peer = self.highs_proof(case(name))
        print_row(f"Bound {name}, against HiGHS",
                  f"{figure(own.cpu_seconds)} s, {outcome(own)}",
                  f"{figure(peer.cpu_seconds)} s, bound {peer.bound:.4f}"
                  if peer else "absent",
                  "", f"in {limit} s, above HiGHS's bound of 600 s")

    def storage(self) -> None:
        folder = year_with_storage(self.scratch / "storage")
        own = self.simulate(folder, repeats=1)
        peer = self.highs_proof(folder)
        cells = ["absent", ""]
        if peer:
            above = "" if peer.proved else "> "
            cells = [f"{above}{figure(peer.cpu_seconds)} s"
                     + (f", {peer.cost:.4f} M$" if peer.proved else ""),
                     f"{above}{figure(peer.cpu_seconds / own.cpu_seconds)}×"]
        print_row("Simulate rts73-year in sequence with storage, against "
                  "HiGHS", f"{figure(own.cpu_seconds)} s, {outcome(own)}",
                  *cells, "≥ 3×")

    def large_grid(self) -> None:
        own = self.simulate(year_of_real1354(self.scratch / "grid"), repeats=1)
        print_row("Simulate a year of real1354",
                  f"{figure(own.cpu_seconds)} s, {outcome(own)}", "", "",
                  "≤ 60 s")

    def parts(self) -> dict[str, Callable[[], None]]:
        return {
            "simulate-highs": lambda: self.dispatch_against(
                "highs", "the time inside warm-started HiGHS", "≥ 5×"),
            "simulate-pypsa": lambda: self.dispatch_against(
                "pypsa", "PyPSA", "≥ 200×"),
            "threads": self.two_threads,
            "hours": self.more_hours,
            "proof-intact": lambda: self.proof("garver6-days", "≥ 20×"),
            "proof-n-1": lambda: self.proof("garver6-days", "≤ 60 s", True),
            "plan-days": lambda: self.best_known("rts73-days", 60, "≤ 10 s"),
            "bound-days": lambda: self.bound("rts73-days", 60),
            "plan-year": lambda: self.best_known(
                "rts73-year", 120, "≤ 120 s, with a bound, < 1,000 MB"),
            "real1354": self.large_grid,
            "proof-joint": lambda: self.proof("garver6-joint", "≥ 10×"),
            "plan-joint": lambda: self.best_known("rts73-joint", 60, "≤ 30 s"),
            "bound-joint": lambda: self.bound("rts73-joint", 120),
            "storage": self.storage,
        }


def outcome(timing: Timing) -> str:
    answer = timing.json()
    parts = ["no cost" if answer["cost"] is None
             else f"{answer['cost']:.4f} M$"]
    if answer.get("bound") is not None:
        parts.append(f"bound {answer['bound']:.4f}")
    # A small program's peak is hidden by that of this process.
    return ", ".join([*parts, f"≤ {figure(timing.peak_megabytes)} MB"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="gridwright-cli")
    parser.add_argument("--only", default="", metavar="REGEX",
                        help="runs the parts whose names match")
    parser.add_argument("--peer-limit", type=float, default=600,
                        metavar="SECONDS", help="for each proof by HiGHS")
    # The other words choose among the other benchmarks.
    arguments, _ = parser.parse_known_args()
    print("\n## economy\n")
    if not case("rts73-year").is_dir():
        print("This benchmark needs the cases in ../shared.")
        return
    print("Times are processor seconds on one thread, unless a row says "
          "otherwise.\n")
    print_row("Measure", "Gridwright", "Peer or baseline", "Ratio", "Target")
    print("|---" * 5 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(arguments.program, Path(scratch),
                              arguments.peer_limit)
        for name, measure in benchmark.parts().items():
            if re.search(arguments.only, name):
                measure()


if __name__ == "__main__":
    main()
