import os
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from support.server import serving

UNCOMPILED = """
import importlib, pkgutil
from numba.core.dispatcher import Dispatcher
from hyperscope.core import kernels
from hyperscope.viz.server.warm_up import compile_kernels
compile_kernels()
for module in pkgutil.iter_modules(kernels.__path__, f"{kernels.__name__}."):
    for name, each in vars(importlib.import_module(module.name)).items():
        if isinstance(each, Dispatcher) and not each.signatures and not name.startswith("_"):
            print(name)
"""


@pytest.mark.slow
def test_every_kernel_is_compiled_ahead():
    done = subprocess.run([sys.executable, "-c", UNCOMPILED], check=True, stdout=subprocess.PIPE, text=True)
    assert done.stdout.split() == []


def test_the_first_sample_needs_no_kernel():
    program = """
import sys
from hyperscope.core.networks.measures import evaluate
from hyperscope.viz.state.networks.samples import SAMPLES, network_from_recipe
evaluate(network_from_recipe(next(iter(SAMPLES))).embedding)
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.slow
def test_the_compiler_starts_and_ends_with_the_server(tmp_path):
    with serving("--port", "0", env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}) as served:
        (compiler,) = psutil.Process(served.process.pid).children()
    with suppress(psutil.NoSuchProcess):
        while compiler.status() != psutil.STATUS_ZOMBIE:  # as it stays where nothing reaps orphans
            time.sleep(0.05)
    assert not list(tmp_path.rglob("*all_compiled*"))
