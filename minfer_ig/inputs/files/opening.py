"""From a path or a stream to the bytes of one file, through any compression or archive."""

import bz2
import errno
import gzip
import io
import lzma
import os
import re
import shutil
import sys
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from minfer_ig.errors import InputError
from minfer_ig.messages import Option, WarningNote
from minfer_ig.wording import listed, shortened

MAX_WRAPPINGS = 4
DECOMPRESSORS: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P\x90)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)
MANY_GRAPHS = WarningNote(
    "The Open Graph Benchmark numbers each graph in num-node-list from 0, and all were merged into "
    "one here: if there are several, split edge.csv by num-edge-list and count each on its own.",
    in_print="Several graphs in the input may have been merged into one.",
)

_COMPRESSED = re.compile(r"\.(gz|bz2|xz)$", re.I)
_CLUTTER = re.compile(
    r"(^|/)(__MACOSX/|\.[^/]*$|(read_?me|licen[cs]e|citation|meta\.|ent\.)[^/]*$|thumbs\.db$)"
    r"|\.(html?|md|pdf|png|jpg|docx?|bib)$",
    re.I,
)
_GRAPH = re.compile(
    r"(^|/)out\.|edge[^/]*$|\.(mtx|net|gml|graphml|gexf|sif|xgmml|cyjs|dl|graph|npz)$", re.I
)


@dataclass
class Source:
    """An open file, unwrapped."""

    stream: Any
    name: str  # the innermost name, without a suffix of compression
    start: bytes  # its first bytes; the stream still holds them
    plain: bool  # whether it lies on a disk as it is, so that seeking is cheap
    cleanup: ExitStack
    on_disk: Any  # the outermost file, if it is no stream
    packed_format: str | None = None  # if it is a zip archive that is a format of its own

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    def bytes_read(self) -> int:
        """How far the file on the disk has been read; 0 for a stream."""
        return self.on_disk.tell() if self.on_disk else 0

    def seekable(self) -> Any:
        """The stream, copied to a temporary file if need be."""
        if not self.plain:
            copy = self.cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            shutil.copyfileobj(self.stream, copy)
            self.stream, self.plain = copy, True
        self.stream.seek(0)
        return self.stream

    def enter(self, stream: Any, name: str) -> None:
        """Go on with a stream that lies inside the present one."""
        self.cleanup.enter_context(stream)
        self.name, self.plain = name, False
        self.start, self.stream = _peek(stream, rewind=False)


def display_name(path: Any) -> str:
    if isinstance(path, str | os.PathLike):
        return "standard input" if path == "-" else os.fsdecode(path)
    return name if isinstance(name := getattr(path, "name", None), str) else "the stream"


@contextmanager
def open_source(path: Any, member: str | None, notes: list[str]) -> Iterator[Source]:
    """Open a path, "-" or a binary stream. Damage met while reading it is an `InputError`."""
    with ExitStack() as cleanup:
        stream = _open(path, cleanup)
        try:
            plain = isinstance(path, str | os.PathLike) and path != "-" and stream.seekable()
            start, rewound = _peek(stream, rewind=plain)
            source = Source(rewound, display_name(path), start, plain, cleanup, plain and stream)
            for _ in range(MAX_WRAPPINGS + 1):
                if not _unwrap(source, member, notes):
                    break
            else:
                raise InputError(f"it is packed more than {MAX_WRAPPINGS} times: unpack it.")
            yield source
        except DAMAGE as error:
            if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
                raise InputError(
                    "the disk is full, and reading it needs room: free some."
                ) from None
            raise InputError(
                f"it is damaged or truncated ({error}): fetch or save it again."
            ) from None


def _open(path: Any, cleanup: ExitStack) -> Any:
    if not (named := isinstance(path, str | os.PathLike)) or path == "-":
        stream = getattr(sys.stdin, "buffer", sys.stdin) if named else path
        if not hasattr(stream, "read"):
            raise InputError(f"a {type(path).__name__} is no file: pass a path, or '-'.")
        return _Encoded(stream) if isinstance(stream.read(0), str) else stream
    if re.match(r"[a-z][a-z0-9]+://", os.fsdecode(path)):
        raise InputError("addresses are not fetched: download the file, and pass its path.")
    try:
        return cleanup.enter_context(open(os.path.expanduser(path), "rb"))
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"it cannot be opened ({reason}): check the path.") from None


def _unwrap(source: Source, member: str | None, notes: list[str]) -> bool:
    """Take off one layer, if there is one."""
    for magic, decompress in DECOMPRESSORS.items():
        if re.match(magic, source.start):
            source.enter(decompress(source.stream), _COMPRESSED.sub("", source.name))
            return True
    if source.start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _unzip(source, member, notes)
    if source.start[257:263] in (b"ustar\0", b"ustar "):
        archive = source.cleanup.enter_context(tarfile.TarFile(fileobj=source.seekable()))
        name = _choose([entry.name for entry in archive if entry.isfile()], member, notes)
        source.enter(archive.extractfile(name), name)
        return True
    return False


def _unzip(source: Source, member: str | None, notes: list[str]) -> bool:
    try:
        archive = source.cleanup.enter_context(zipfile.ZipFile(source.seekable()))
        names = [entry.filename for entry in archive.infolist() if not entry.is_dir()]
        if "xl/workbook.xml" in names or (names and all(name.endswith(".npy") for name in names)):
            source.packed_format = "xlsx" if "xl/workbook.xml" in names else "npz"
            return False
        if "mimetype" in names or "[Content_Types].xml" in names:
            raise InputError("this kind of office document is not read: save it as xlsx or CSV.")
        name = _choose(names, member, notes)
        source.enter(archive.open(name), name)
    except InputError:
        raise
    except (RuntimeError, ValueError, IndexError) as error:  # a password, or a rare compression
        raise InputError(f"the archive cannot be opened ({error}): unpack it first.") from None
    return True


def _choose(names: list[str], member: str | None, notes: list[str]) -> str:
    """The file in an archive that holds the graph."""
    if member is not None:
        likely = [name for name in names if member in (name, PurePosixPath(name).name)]
    else:
        likely = [name for name in names if not _CLUTTER.search(name) or len(names) == 1]
        likely = [name for name in likely if _GRAPH.search(name)] or likely
    if len(likely) != 1:
        if not names:
            raise InputError("the archive is empty.")
        raise InputError(
            f"the archive holds {listed(list(map(shortened, names)))}: name the graph's file with ",
            Option("member"),
            ".",
        )
    if member is None and len(names) > 1:
        notes.append(f"Of the archive's {len(names)} files, {likely[0]!r} was read.")
    if re.search(r"(^|/)edge\.csv", likely[0]) and any("num-node-list" in name for name in names):
        notes.append(MANY_GRAPHS)
    return likely[0]


def _peek(stream: Any, rewind: bool) -> tuple[bytes, Any]:
    start = b""
    while len(start) < 512 and (more := stream.read(512 - len(start))):
        start += more
    if rewind:
        stream.seek(0)
        return start, stream
    return start, io.BufferedReader(_Resumed(start, stream))


class _Resumed(io.RawIOBase):
    """The bytes that were already taken from a stream, and then the rest of it."""

    def __init__(self, start: bytes, rest: Any) -> None:
        self.start, self.rest = start, rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.start or self.rest.read(len(buffer))
        size = min(len(data), len(buffer))
        buffer[:size], self.start = data[:size], data[size:]
        return size


class _Encoded(io.RawIOBase):
    """A stream of text, as UTF-8. A read may give more bytes than were asked for."""

    def __init__(self, text: Any) -> None:
        self.text = text

    def read(self, size: int = -1) -> bytes:
        return self.text.read(size).encode(errors="surrogatepass")
