"""Time and peak memory of sample_file, against pandas.read_csv, on a file that it writes.

    python benchmarks/streaming.py [--rows 50000000] [--gzip]

It fails if sampling takes more than twice the time that pandas needs to read the file, or more
than 1.3 times the memory that a file a tenth as long needs for a sample of the same size, or if
buckets take more than 1.2 times the time or memory that pairs do, or if max_edges takes more than
1.3 times the time of the plain sample at its rate. Times are CPU seconds.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SAMPLE_EDGES = 500_000
MOST_TIME, MOST_MEMORY, MOST_FOR_BUCKETS, MOST_FOR_BUDGET = 2.0, 1.3, 1.2, 1.3
ROWS_AT_ONCE = 1_000_000
RUNS = 2  # of which the fastest counts


def write_edges(path: Path, rows: int, distinct: int) -> None:
    """Random pairs of up to seven digits. After `distinct` rows they repeat."""
    import numpy as np
    import pyarrow as pa
    from pyarrow import csv

    with pa.output_stream(path) as stream:
        for start in range(0, rows, ROWS_AT_ONCE):
            draw = np.random.default_rng(start % distinct)
            ids = draw.integers(10**7, size=(2, min(ROWS_AT_ONCE, rows - start, distinct)))
            table = pa.table({"source": ids[0], "target": ids[1]})
            csv.write_csv(table, stream, csv.WriteOptions(include_header=start == 0))


def work(task: str, path: str, p: float) -> None:
    """Read with pandas or sample by a unit, and print the cost, imports and compilation apart."""
    import pandas as pd

    task, _, budget = task.partition(" ")
    max_edges = int(budget) if budget else None
    if task != "pandas":
        import io

        import minfer_ig as mi

        mi.sample_file(io.BytesIO(b"1,2\n2,3\n"), max_edges=1, unit=task)
    start = time.process_time()
    if task != "pandas":
        sample = mi.sample_file(path, p, max_edges=max_edges, unit=task, progress=False)
        kept, p = sample.ecount(), sample["sampling_p"]
    else:
        kept = len(pd.read_csv(path))
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps({"seconds": seconds, "megabytes": megabytes, "kept": kept, "p": p}))


def measure(title: str, task: str, path: Path, p: float = 1.0) -> dict[str, float]:
    command = [sys.executable, __file__, "--work", task, str(path), str(p)]
    runs = [json.loads(subprocess.check_output(command)) for _ in range(RUNS)]
    cost = min(runs, key=lambda run: run["seconds"])
    print(f"| {title} | {cost['kept']:,} | {cost['seconds']:.1f} | {cost['megabytes']:,.0f} |")
    return cost


def with_budget(rows: int, path: Path) -> tuple[float, float]:
    """The time with max_edges over that of the plain sample at the same rate; and the memory."""
    cost = measure(f"{rows:,} rows, `max_edges={SAMPLE_EDGES:_}`", f"bucket {SAMPLE_EDGES}", path)
    plain = measure(f"the same at its rate, 1/{1 / cost['p']:.0f}", "bucket", path, cost["p"])
    return cost["seconds"] / plain["seconds"], cost["megabytes"]


def main() -> int:
    parser = argparse.ArgumentParser(description="Benchmark sample_file.")
    parser.add_argument("--rows", type=int, default=50_000_000)
    parser.add_argument("--gzip", action="store_true")
    parser.add_argument("--work", nargs=3, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.work:
        task, name, rate = arguments.work
        work(task, name, float(rate))
        return 0
    rows, tenth = arguments.rows, arguments.rows // 10
    if rows < 10 * ROWS_AT_ONCE or tenth % ROWS_AT_ONCE:
        parser.error("--rows must be a multiple of 10,000,000")
    print("| task | edges kept | seconds | peak MB |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv.gz" if arguments.gzip else "edges.csv")
        write_edges(path, tenth, tenth)
        short = measure(f"{tenth:,} rows by pair", "pair", path, SAMPLE_EDGES / tenth)
        budgets = [with_budget(tenth, path)]
        write_edges(path, rows, tenth)
        repeated = measure("the same rows ten times over", "pair", path, SAMPLE_EDGES / tenth)
        write_edges(path, rows, rows)
        long = measure(f"{rows:,} rows by pair", "pair", path, SAMPLE_EDGES / rows)
        buckets = measure(f"{rows:,} rows by bucket", "bucket", path, SAMPLE_EDGES / rows)
        measure(f"{rows:,} rows by vertex", "vertex", path, (SAMPLE_EDGES / rows) ** 0.5)
        budgets.append(with_budget(rows, path))
        pandas = measure(f"`pandas.read_csv`, {rows:,} rows", "pandas", path)
    time_ratio = long["seconds"] / pandas["seconds"]
    memory_ratio = max(long["megabytes"], repeated["megabytes"]) / short["megabytes"]
    print(f"\nTime against pandas: {time_ratio:.2f} (at most {MOST_TIME})")
    print(f"Memory against the short file: {memory_ratio:.2f} (at most {MOST_MEMORY})")
    by_bucket = {cost: buckets[cost] / long[cost] for cost in ("seconds", "megabytes")}
    for cost, ratio in by_bucket.items():
        print(f"Buckets against pairs, {cost}: {ratio:.2f} (at most {MOST_FOR_BUCKETS})")
    (short_time, short_memory), (long_time, long_memory) = budgets
    by_budget = (short_time, long_time, long_memory / short_memory)
    print(f"max_edges against the plain sample, in time: {short_time:.2f} and {long_time:.2f}")
    print(f"max_edges, memory against the short file: {by_budget[2]:.2f} (each {MOST_FOR_BUDGET})")
    too_costly = max(by_bucket.values()) > MOST_FOR_BUCKETS or max(by_budget) > MOST_FOR_BUDGET
    return int(time_ratio > MOST_TIME or memory_ratio > MOST_MEMORY or too_costly)


if __name__ == "__main__":
    sys.exit(main())
