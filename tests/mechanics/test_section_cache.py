"""Loading the compiled kernel, in processes of their own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import optimizer

SOLVE = """
import sys
from optimizer.mechanics import laws, section
assert "numba" not in sys.modules
outline, bars = [laws.Trapezoid(0, 600, 300, 300)], [laws.Layer(1473, 550, 200e3, 500 / 1.15)]
moment = section.at_failure(outline, laws.parabola_rectangle(20, 0.002, 0.0035), bars).moment
from optimizer.mechanics.kernel import _solve_compiled
print(moment / 1e6, sum(_solve_compiled.stats.cache_hits.values()), _solve_compiled.stats.cache_path)
"""


def solve_in_a_new_process(folder, environment):
    done = subprocess.run(
        [sys.executable, "-c", SOLVE],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    moment, hits, cache = done.stdout.strip().split(maxsplit=2)
    assert float(moment) == pytest.approx(317.1, abs=0.05)  # structuralcodes 0.7.2
    return int(hits), cache


def test_a_second_process_loads_the_kernel_from_the_cache(tmp_path):
    from optimizer.mechanics import kernel

    if kernel._solve_compiled.stats.cache_path is None:
        pytest.skip("no writable cache folder")
    hits, _ = solve_in_a_new_process(tmp_path, os.environ)
    assert hits == 1


@pytest.mark.skipif(sys.platform == "win32", reason="Windows' own cache folder cannot be redirected")
def test_the_kernel_runs_with_no_writable_cache_folder(tmp_path):
    """A file lies where each cache folder would go: unlike a permission, that stops an administrator too."""
    package = tmp_path / "optimizer"
    shutil.copytree(Path(optimizer.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    obstacle = package / "mechanics" / "__pycache__"
    obstacle.touch()
    folders = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(obstacle / "cache"))
    assert solve_in_a_new_process(tmp_path, os.environ | folders) == (0, "None")
