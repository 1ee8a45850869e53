import subprocess
import sys

CALLEE = """
from olas_core.compiling import kernel

@kernel
def rate():
    return {}
"""
CALLER = """
from callee import rate
from olas_core.compiling import kernel

@kernel
def cost():
    return 10 * rate()

print(cost(), "loaded" if cost.stats.cache_hits else "compiled")
"""


def test_an_upgrade_to_one_file_reaches_the_cached_kernels_of_the_others(tmp_path):
    def launch(rate):
        (tmp_path / "callee.py").write_text(CALLEE.format(rate))
        return subprocess.check_output([sys.executable, "-B", caller], text=True).strip()

    caller = tmp_path / "caller.py"
    caller.write_text(CALLER)
    assert [launch(2), launch(2), launch(3)] == ["20 compiled", "20 loaded", "30 compiled"]
