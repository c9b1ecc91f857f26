"""Refuse, before it starts, work that cannot fit in memory."""

import sys
from contextlib import suppress
from pathlib import Path

from minfer_ig.errors import InputError
from minfer_ig.messages import Option

ALWAYS_FITS = 64 << 20  # bytes; asking the system would cost more than small work does

# A container's limit, and how much of it is in use, under both versions of control groups.
_GROUP_FILES = (
    ("memory.max", "memory.stat", "anon"),
    ("memory/memory.limit_in_bytes", "memory/memory.stat", "total_rss"),
)


class NotEnoughMemory(InputError, MemoryError):
    """Programs that catch either of the two still do."""


def fits(needed: float) -> bool:
    return needed <= ALWAYS_FITS or needed <= free_memory()


def require_memory(needed: float, task: str, *remedy: str | Option) -> None:
    """`task` starts the sentence, as in "Listing the triangles"; `needed` is in bytes."""
    if not fits(needed):
        raise NotEnoughMemory(
            f"{task} needs about {_in_words(needed)} of memory, and "
            f"{_in_words(free_memory())} is free: ",
            *remedy,
        )


def free_memory() -> int:
    """The bytes that this process may still take, under all the limits that it has."""
    import psutil

    room = [psutil.virtual_memory().available]
    if sys.platform == "linux":
        process = psutil.Process()
        if (limit := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
            room.append(limit - process.memory_info().vms)
        for limit_file, use_file, key in _GROUP_FILES:
            with suppress(OSError, ValueError):
                words = Path("/sys/fs/cgroup", use_file).read_text().split()
                used = int(words[words.index(key) + 1])
                room.append(int(Path("/sys/fs/cgroup", limit_file).read_text()) - used)
    return max(min(room), 0)


def _in_words(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:,.0f} MB"
