import os
import subprocess
import sys

import pytest


@pytest.mark.slow
def test_a_first_call_compiles_only_what_it_needs_and_a_later_process_nothing(tmp_path):
    program = """if True:
        import minfer_ig as mi
        from numba.core import event
        mi.runtime.jit.NOTICE.patience = 0
        with event.install_recorder("numba:compile") as recorder:
            mi.count([(0, 1), (1, 2)])
        print(*{e.data["dispatcher"].py_func.__name__ for _, e in recorder.buffer})
    """
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        subprocess.run(
            [sys.executable, "-c", program],
            env=environment,
            capture_output=True,
            text=True,
            check=True,
        )
        for _ in range(2)
    )
    assert "tally_triads" in first.stdout
    assert "cliques" not in first.stdout
    assert first.stderr.count("compiling for first use") == 1
    assert second.stdout.strip() == second.stderr == ""


@pytest.mark.slow
def test_an_edit_to_a_shared_kernel_reaches_its_callers_also_past_a_full_disk(tmp_path):
    package, head = tmp_path / "edited", "from minfer_ig.runtime.jit import kernel\n"
    package.mkdir()
    (package / "caller.py").write_text(
        f"{head}from edited.shared import rate\n@kernel\ndef twice(): return 2 * rate()\n"
    )
    program = "from edited.caller import twice; print(twice(), len(twice.stats.cache_hits))"

    def run_with(rate, setup=""):
        (package / "shared.py").write_text(f"{head}@kernel\ndef rate(): return {rate}\n")
        command = [sys.executable, "-c", setup + program]
        return subprocess.check_output(command, cwd=tmp_path, text=True).split()

    assert [run_with(1), run_with(1), run_with(50)] == [["2", "0"], ["2", "1"], ["100", "0"]]
    if sys.platform != "win32":  # room for the index, and none for the machine code
        full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)); "
        assert [run_with(7, f"import minfer_ig; {full}"), run_with(7)] == [["14", "0"]] * 2
