"""What the benchmarks share: finding graphs in a folder, timing, and Markdown tables."""

import os
import platform
import time
from pathlib import Path


def find_graph(folder, name):
    """The file whose name starts with this one, such as wiki-Vote.txt.gz."""
    matches = sorted(Path(folder).glob(f"{name}.*"))
    if not matches:
        raise SystemExit(f"{folder} holds no file named {name}.*: download it there first.")
    return matches[0]


def best_time(work, budget=3.0, most=7):
    """The least seconds over as many runs as fit the budget, and the work's result."""
    times = []
    while not times or (sum(times) < budget and len(times) < most):
        started = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - started)
    return min(times), result


def machine():
    name = platform.processor() or platform.machine()
    if Path("/proc/cpuinfo").exists():
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        name = next((line.split(": ")[1] for line in lines if line.startswith("model name")), name)
    return f"{name}, {os.cpu_count()} cores, Python {platform.python_version()}"


def header(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    text = (f"{cell:.3g}" if isinstance(cell, float) and cell < 999 else cell for cell in cells)
    print(
        "|",
        " | ".join(f"{c:,.0f}" if isinstance(c, float) else str(c) for c in text),
        "|",
        flush=True,
    )
