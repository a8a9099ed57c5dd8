import subprocess
import sys
from pathlib import Path

SCRIPT = """
import sys
import numpy as np
from numba import njit
from routing.kernel_cache import cached

def doubled(numbers):
    return numbers * 2

def first(numbers):
    return numbers[0]

kernels = cached(njit(_nrt=False)(first)), cached(njit(doubled))
print(*(kernel(np.array([3])) for kernel in kernels), "numba.np.linalg" in sys.modules)
"""


def test_compiled_kernels_run_in_a_new_process_without_the_compiler(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    script = tmp_path / "kernels.py"
    script.write_text(SCRIPT)
    runs = [subprocess.check_output([sys.executable, script], text=True) for _ in range(2)]
    assert runs == ["3 [6] True\n", "3 [6] False\n"]
