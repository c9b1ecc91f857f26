"""Sample files on a Dask cluster, whose workers must see them at the same paths."""

import os
from collections.abc import Iterator, Sequence
from typing import Any

import pyarrow as pa

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.options import Options
from minfer_ig.inputs.files.rows import EmptyFile, Findings
from minfer_ig.inputs.files.text import Span
from minfer_ig.runtime.workers import Workers
from minfer_ig.sampling.hashing import HashSampler
from minfer_ig.sampling.kept import Kept, sample_part

SPAN_BYTES = 128 << 20
PIECES_A_THREAD = 4

Piece = tuple[str, Span | None]
Outcome = tuple[pa.Table, Findings] | InputError


class Spread:
    """Hands out pieces in waves, so that only one wave's samples wait to be merged."""

    def __init__(self, workers: Workers, sampler: HashSampler, options: Options, size: int) -> None:
        self.workers, self.job = workers, (sampler, options)
        self.size, self.done = max(size, 1), 0
        self.wave = PIECES_A_THREAD * max(sum(workers.client.nthreads().values()), 1)

    def sample(self, paths: Sequence[str], kept: Kept) -> list[Findings | EmptyFile]:
        """Add each file's sample to `kept`, and give what was found in each."""
        found: dict[int, Findings | EmptyFile] = {}
        for place, path in enumerate(paths):
            if os.path.getsize(path) > SPAN_BYTES and (findings := self._by_spans(path, kept)):
                found[place] = findings
        whole = [place for place in range(len(paths)) if place not in found]
        outcomes = self._run([(paths[place], None) for place in whole])
        for place, outcome in zip(whole, outcomes, strict=True):
            if isinstance(outcome, EmptyFile):
                found[place] = outcome
            elif isinstance(outcome, InputError):
                raise outcome
            else:
                kept.add(outcome[0])
                found[place] = outcome[1]
        return [found[place] for place in range(len(paths))]

    def _by_spans(self, path: str, kept: Kept) -> Findings | None:
        """None if the file must be read from its start: it is packed, say, or has a bad line."""
        own, found, done = Kept(), Findings(), self.done
        size = os.path.getsize(path)
        spans = [(at, min(at + SPAN_BYTES, size)) for at in range(0, size, SPAN_BYTES)]
        for outcome in self._run([(path, span) for span in spans]):
            if isinstance(outcome, InputError):
                self.done = done
                return None
            own.add(outcome[0])
            found.absorb(outcome[1])
        if self.job[1].needs_arcs and found.directed is False:
            return None
        kept.add(own.table())
        return found

    def _run(self, pieces: list[Piece]) -> Iterator[Outcome]:
        for start in range(0, len(pieces), self.wave):
            wave = pieces[start : start + self.wave]
            before = self.done
            self.done += sum(span[1] - span[0] if span else os.path.getsize(p) for p, span in wave)
            workers = self.workers.during(before / self.size, self.done / self.size)
            yield from workers.map(_sample_piece, self.job, wave)


def _sample_piece(job: Any, piece: Piece, worker: Workers) -> Outcome:
    (sampler, options), (path, span), kept = job, piece, Kept()
    try:
        found = sample_part(path, sampler, options, kept, span)
    except InputError as error:
        return error
    found.vertices = None
    return kept.table(), found
