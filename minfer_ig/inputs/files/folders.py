"""Graphs that lie in several files: the matches of a pattern, and a folder of parts."""

import glob
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from minfer_ig.errors import InputError
from minfer_ig.inputs.files.opening import MANY_GRAPHS, open_source
from minfer_ig.messages import WarningNote

_PART = re.compile(r"part[-._]|\d+\.part\b|\d{6}_\d")  # as Spark, Dask and Hive name them
# These tables keep the files of their earlier versions, which only their logs tell apart.
_VERSIONED = {"Delta": "_delta_log", "Iceberg": "metadata/*.metadata.json*", "Hudi": ".hoodie"}


def parts_of(path: Any) -> list[Any]:
    """The files that make up the graph. A stream, or a folder of Parquet, is read as one."""
    if not isinstance(path, str | os.PathLike) or "://" in (name := os.path.expanduser(path)):
        return [path]
    if os.path.isdir(name):
        parts = [str(file) for file in _files_in(Path(name))]
    elif os.path.exists(name) or glob.escape(name) == name:
        return [path]
    elif not (parts := sorted(filter(os.path.isfile, glob.glob(name, recursive=True)))):
        raise InputError(f"No file matches {name}: check the path or the pattern.")
    for folder in Path(parts[-1]).absolute().parents if parts else ():
        for kind, log in _VERSIONED.items():
            if any(folder.glob(log)):
                raise InputError(
                    f"{name} lies in a table of {kind}, which keeps deleted rows in its files: "
                    "export the table as plain Parquet."
                )
    if parquet_parts(name):
        return [path]
    if os.path.isdir(name) and not (parts and all(_PART.match(Path(p).name) for p in parts)):
        first = Path(parts[0] if parts else name).relative_to(name)
        pattern = os.path.join(name, *["*"] * len(first.parent.parts), f"*{first.suffix}")
        raise InputError(
            f"{name} is a folder, and its files are not named as parts of one table: pass the "
            f"file that holds the edges. If all of them do, pass a pattern such as {pattern!r}."
        )
    return parts


def parquet_parts(path: Any) -> list[str]:
    """The files of a folder that is one Parquet table, as Spark and Dask write it; else none."""
    if not isinstance(path, str | os.PathLike) or not os.path.isdir(path):
        return []
    return [str(file) for file in _files_in(Path(path)) if _is_parquet(file)]


def partition_keys(part: str, folder: Any) -> list[str]:
    """The columns that Hive's layout keeps in the names of folders, such as 'day=3'."""
    names = Path(os.path.relpath(part, folder)).parent.parts
    return [name.partition("=")[0] for name in names if "=" in name]


def size_on_disk(path: Any) -> int:
    """The bytes of a file, or of a folder's Parquet parts; 0 for a stream."""
    if isinstance(path, str | os.PathLike):
        with suppress(OSError, ValueError):
            name = os.path.expanduser(path)
            return sum(map(os.path.getsize, parquet_parts(name) or [name]))
    return 0


def notes_on_folder(path: str, recognised: bool) -> list[str]:
    """What the folder round a file shows of it. `recognised`: its endpoints were not guessed."""
    file = Path(path).absolute()
    for sizes in file.parent.glob("num-node-list.csv*") if file.name.startswith("edge.") else ():
        with open_source(sizes, None, []) as source:
            if len(source.start.split()) > 1:
                return [MANY_GRAPHS]
    if not recognised and (advice := partition_advice(path)):
        finding = "The columns in the names of the folders were not read."
        return [WarningNote(finding, advice, in_print=finding)]
    return []


def partition_advice(path: Any) -> str:
    """What to do with one part of a table that keeps columns in the names of its folders."""
    file = Path(path if isinstance(path, str | os.PathLike) else "").absolute()
    if "=" not in file.parent.name or not (_PART.match(file.name) or _is_parquet(file)):
        return ""
    top = next(str(folder) for folder in file.parents if "=" not in folder.name)
    remedy = f"pass {top!r}" if _is_parquet(file) else "save the table without partitions"
    return f" If the names of the folders hold endpoints, {remedy}."


def _files_in(folder: Path) -> list[Path]:
    """All but the markers and checksums that are written beside a table's parts."""
    return [
        file
        for file in sorted(folder.rglob("*"))
        if not any(name.startswith(("_", ".")) for name in file.relative_to(folder).parts)
        and file.is_file()
    ]


def _is_parquet(file: Path) -> bool:
    with suppress(OSError), file.open("rb") as stream:
        return file.suffix in (".parquet", ".parq", ".pq") or stream.read(4) == b"PAR1"
    return False
