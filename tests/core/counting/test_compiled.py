"""The counter never waits for a compiler, and needs none."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.installed

PRELUDE = """
import sys
from hyperscope.core import Template, TemplateCounter, grid
from hyperscope.core.counting.templates.compiled import kernels
g = grid("G710")
counter = TemplateCounter(g, Template(dict.fromkeys("xyz", "red"), ["xy", "yz", "xz"]), 6, fill=FILL)
"""


def run(program, fill=None, **variables):
    text = PRELUDE.replace("FILL", repr(fill)) + program
    subprocess.run([sys.executable, "-c", text], check=True, env=os.environ | variables, timeout=300)


def test_a_first_stroke_does_not_load_numba():
    run("counter.add_many('red', g.ball(3)); counter.sample(); assert 'numba' not in sys.modules")


def test_without_numba_it_counts_on():
    program = """
sys.modules["numba"] = None
assert not kernels.ready(10)
counter.add("red", (0, 0), -1)
assert counter.count(None) == (len(g.ball(6)) - 1) ** 3
"""
    run(program, fill="red")


@pytest.mark.slow
def test_another_process_fills_an_empty_cache(tmp_path):
    program = """
assert not kernels.ready(10)
from hyperscope.core.kernels.tables import add_products
assert not add_products.signatures
kernels._compiler.wait()
assert kernels.ready(0)
assert not add_products.stats.cache_misses
"""
    run(program, NUMBA_CACHE_DIR=str(tmp_path))
