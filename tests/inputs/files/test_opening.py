import bz2
import gzip
import io
import lzma
import subprocess
import sys
import tarfile
import zipfile

import pytest
from edge_rows import named, pairs

import minfer_ig as mi

EDGES = b"a pp b\nb pp c d\n"


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(members):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:bz2") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


PACKED = {
    "g.sif.gz": gzip.compress(EDGES[:7]) + gzip.compress(EDGES[7:]),
    "g.sif.bz2": bz2.compress(EDGES),
    "g.sif.xz": lzma.compress(EDGES),
    "g.zip": zipped({"readme.html": "x", "__MACOSX/._g.sif": "x", "d/g.sif": EDGES}),
    "twice.zip": zipped({"README": "x", "g.sif.gz": gzip.compress(EDGES)}),
    "g.tar.bz2": tarred({"g/README.g": b"x", "g/meta.g": b"x", "g/g.sif": EDGES}),
}


@pytest.mark.parametrize("name", PACKED)
def test_packed_files(saved, name):
    assert named(mi.read_graph(saved(PACKED[name], name))) == pairs("a-b b-c b-d")


@pytest.mark.parametrize("name", PACKED)
def test_a_truncated_archive_is_an_error_wherever_it_is_cut(saved, name):
    whole = PACKED[name]
    between_members = len(gzip.compress(EDGES[:7])) if name == "g.sif.gz" else None
    for length in set(range(1, len(whole), 3)) - {between_members}:
        with pytest.raises(mi.InputError):
            mi.read_graph(saved(whole[:length], name))


def test_an_archive_of_several_graphs_needs_a_member(saved):
    path = saved(zipped({"d/may.csv": "1,2", "d/june.csv": "3,4"}), "g.zip")
    with pytest.raises(mi.InputError, match=r"may\.csv.*member="):
        mi.read_graph(path)
    assert named(mi.read_graph(path, member="june.csv")) == pairs("3-4")


def test_streams(monkeypatch):
    assert named(mi.read_graph(io.BytesIO(PACKED["g.zip"]))) == pairs("a-b b-c b-d")
    half_read = io.TextIOWrapper(io.BytesIO(b"1 2\n2 3\n"))
    half_read.readline()
    assert named(mi.read_graph(half_read)) == pairs("2-3")
    monkeypatch.setattr(sys, "stdin", io.StringIO("é b\n"))
    assert named(mi.read_graph("-")) == pairs("b-é")


def test_what_cannot_be_opened_is_named(tmp_path):
    for path in (tmp_path / "missing.txt", tmp_path):
        with pytest.raises(mi.InputError, match=f"{path.name}(: it cannot be opened| is a folder)"):
            mi.count(path)
    with pytest.raises(mi.InputError, match="no file"):
        mi.read_graph(7)


@pytest.mark.slow
def test_the_readers_load_no_heavy_library_until_they_are_used():
    check = (
        "import sys, minfer_ig as mi; mi.read_graph, mi.sample_file, mi.write_sample;"
        "assert not {'pyarrow', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", check], check=True)
