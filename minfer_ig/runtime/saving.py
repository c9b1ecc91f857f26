"""Write a file whole or not at all."""

import bz2
import errno
import gzip
import lzma
import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from minfer_ig.errors import InputError

COMPRESSORS: dict[str, Any] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": lambda file: bz2.BZ2File(file, "wb"),
    ".xz": lambda file: lzma.LZMAFile(file, "wb"),  # noqa: SIM115
}


def write_whole(pieces: Iterable[bytes], path: str | os.PathLike[str]) -> None:
    """Write a file so that a failure leaves what was there before."""
    if path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()
        return
    named = Path(path).expanduser()
    try:
        if named.exists() and not named.is_file():  # a pipe or a device cannot be replaced
            with open(named, "wb") as file:
                file.writelines(pieces)
        else:
            _replace(named.resolve(), named.suffix.lower(), iter(pieces))
    except BrokenPipeError:
        raise
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = "make room, or write to another disk" if full else "check the path"
        raise InputError(f"{path} could not be written ({error.strerror}): {remedy}.") from None


def _replace(path: Path, suffix: str, pieces: Iterator[bytes]) -> None:
    draft = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with open(draft, "xb") as file:
            with COMPRESSORS.get(suffix, nullcontext)(file) as stream:
                for piece in pieces:
                    stream.write(piece)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
