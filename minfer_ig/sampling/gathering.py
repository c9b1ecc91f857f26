"""Read each file here or on the cluster, and make one sample of them all."""

import os
from typing import Any

from minfer_ig.graphs.edges import Edges
from minfer_ig.inputs.files.opening import display_name
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import EmptyFile, Findings
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.cluster import Spread
from minfer_ig.sampling.hashing import HashSampler
from minfer_ig.sampling.joining import join
from minfer_ig.sampling.kept import Kept, as_sample, sample_part
from minfer_ig.wording import listed


def gather(paths: list[Any], sampler: HashSampler, options: Options, workers: Workers) -> Edges:
    on_disk = [isinstance(path, str) and path != "-" and os.path.isfile(path) for path in paths]
    sizes = [
        os.path.getsize(path) if disk else 0 for path, disk in zip(paths, on_disk, strict=True)
    ]
    kept = Kept()
    outcomes: list[Findings | EmptyFile] = []
    if workers.client is not None and all(on_disk):
        spread = Spread(workers, sampler, options, sum(sizes))
        outcomes = spread.sample(list(map(os.path.abspath, paths)), kept)
    else:
        done, total = 0, max(sum(sizes), 1)

        def tell(bytes_read: int) -> None:
            # A stream of unknown length has no share to show.
            workers.report(min((done + bytes_read) / total, 1.0) if all(on_disk) else 0.0)

        for path, size in zip(paths, sizes, strict=True):
            try:
                outcomes.append(sample_part(path, sampler, options, kept, tell=tell))
            except EmptyFile as error:
                outcomes.append(error)
            done += size
    named = list(zip(map(display_name, paths), outcomes, strict=True))
    files = [(name, found) for name, found in named if isinstance(found, Findings)]
    empty = {name: error for name, error in named if isinstance(error, EmptyFile)}
    if not files:
        raise next(iter(empty.values()))
    found = join(files, sampler, options)
    if empty:
        found.notes.append(f"Holding no rows: {listed(list(map(os.path.basename, empty)))}.")
    return as_sample(kept, options, found)
