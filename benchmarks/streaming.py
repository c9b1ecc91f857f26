"""Time and peak memory of sample_file, against pandas.read_csv, on a file that it writes.

    python benchmarks/streaming.py [--rows 50000000] [--gzip]

It fails if sampling takes more than twice the time that pandas needs to read the file, or more
than 1.3 times the memory that a file a tenth as long needs for a sample of the same size, or if
buckets take more than 1.2 times the time or memory that pairs do. Times are CPU seconds.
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
MOST_TIME, MOST_MEMORY, MOST_FOR_BUCKETS = 2.0, 1.3, 1.2
ROWS_AT_ONCE = 1_000_000
RUNS = 3  # of which the fastest counts


def write_edges(path: Path, rows: int, distinct: int) -> None:
    """Random pairs of up to seven digits. After `distinct` rows they repeat."""
    import numpy as np
    import pyarrow as pa
    from pyarrow import csv

    with pa.output_stream(path) as stream:
        for start in range(0, rows, ROWS_AT_ONCE):
            draw = np.random.default_rng(start % distinct)
            ends = draw.integers(10**7, size=(2, min(ROWS_AT_ONCE, rows - start, distinct)))
            table = pa.table({"source": ends[0], "target": ends[1]})
            csv.write_csv(table, stream, csv.WriteOptions(include_header=start == 0))


def work(task: str, path: str, p: float) -> None:
    """Read with pandas or sample by a unit, and print the cost, imports and compilation apart."""
    import pandas as pd

    if task != "pandas":
        import io

        import minfer_ig as mi

        mi.sample_file(io.BytesIO(b"1,2\n2,3\n"), 1, unit=task)
    start = time.process_time()
    if task != "pandas":
        kept = mi.sample_file(path, p, unit=task, progress=False).ecount()
    else:
        kept = len(pd.read_csv(path))
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps({"seconds": seconds, "megabytes": megabytes, "kept": kept}))


def measure(title: str, task: str, path: Path, p: float = 1.0) -> dict[str, float]:
    command = [sys.executable, __file__, "--work", task, str(path), str(p)]
    runs = [json.loads(subprocess.check_output(command)) for _ in range(RUNS)]
    cost = min(runs, key=lambda run: run["seconds"])
    print(f"| {title} | {cost['kept']:,} | {cost['seconds']:.1f} | {cost['megabytes']:,.0f} |")
    return cost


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
        write_edges(path, rows, tenth)
        repeated = measure("the same rows ten times over", "pair", path, SAMPLE_EDGES / tenth)
        write_edges(path, rows, rows)
        long = measure(f"{rows:,} rows by pair", "pair", path, SAMPLE_EDGES / rows)
        buckets = measure(f"{rows:,} rows by bucket", "bucket", path, SAMPLE_EDGES / rows)
        measure(f"{rows:,} rows by vertex", "vertex", path, (SAMPLE_EDGES / rows) ** 0.5)
        pandas = measure(f"`pandas.read_csv`, {rows:,} rows", "pandas", path)
    time_ratio = long["seconds"] / pandas["seconds"]
    memory_ratio = max(long["megabytes"], repeated["megabytes"]) / short["megabytes"]
    print(f"\nTime against pandas: {time_ratio:.2f} (at most {MOST_TIME})")
    print(f"Memory against the short file: {memory_ratio:.2f} (at most {MOST_MEMORY})")
    by_bucket = {cost: buckets[cost] / long[cost] for cost in ("seconds", "megabytes")}
    for cost, ratio in by_bucket.items():
        print(f"Buckets against pairs, {cost}: {ratio:.2f} (at most {MOST_FOR_BUCKETS})")
    too_costly = max(by_bucket.values()) > MOST_FOR_BUCKETS
    return int(time_ratio > MOST_TIME or memory_ratio > MOST_MEMORY or too_costly)


if __name__ == "__main__":
    sys.exit(main())
