import subprocess
import sys

import pytest

import minfer_ig as mi
from minfer_ig.runtime.memory import require_memory


def test_what_cannot_fit_is_refused_with_its_size_and_a_remedy():
    require_memory(1e8, "A small table", "never mind.")
    with pytest.raises(
        mi.InputError, match=r"A table needs about 9,000,000\.0 GB.*: sample\."
    ) as e:
        require_memory(9e15, "A table", "sample.")
    assert isinstance(e.value, MemoryError)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits")
def test_a_limit_on_the_process_counts():
    program = """if True:
        import psutil, resource
        from minfer_ig.runtime.memory import fits
        used = psutil.Process().memory_info().vms
        resource.setrlimit(resource.RLIMIT_AS, (used + 200_000_000, -1))
        print(fits(1e8), fits(3e8))
    """
    assert subprocess.check_output([sys.executable, "-c", program]).split() == [b"True", b"False"]
