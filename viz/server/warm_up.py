"""Work that is done ahead, so that no visitor waits for it: compiling the kernels, and the first network.

Run as a program, this file compiles every kernel into Numba's cache, from which the server then loads them.
"""

import os
import subprocess
import sys
import threading
from contextlib import suppress

import numpy as np

from hyperscope.core import Dhrg, embed, grid, improve, project, read_network
from hyperscope.core.counting.templates.compiled import kernels
from hyperscope.core.grids.names import DEFAULT_GRID
from hyperscope.core.parallel import KERNEL_ROWS


def start_compiler() -> "subprocess.Popen[bytes] | None":
    """Start the process that compiles the kernels. It ends with this one, as long as the result is kept."""
    pipe = subprocess.PIPE
    with suppress(OSError):  # then each kernel is compiled when it is first called
        command = [sys.executable, "-P", "-m", __name__]
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe)
    return None


def prepare_first_network() -> None:
    """Make the sample on which the Networks tab opens, in a thread. Most of that is loading SciPy."""
    from hyperscope.viz.state.networks.samples import SAMPLES, network_from_recipe

    threading.Thread(target=network_from_recipe, args=[next(iter(SAMPLES))], daemon=True).start()


def compile_kernels() -> None:
    """Call all kernels, on small inputs. Those that a visitor meets soonest come first."""
    g = grid(DEFAULT_GRID)
    small = Dhrg.tuned(g, 40, 5).sample(1)
    embed(small)
    improve(small)
    kernels.load()
    for temperature in 0.5, 0:
        large = Dhrg.tuned(g, KERNEL_ROWS, 2, temperature=temperature).sample(1)
    assert large.r is not None
    assert large.theta is not None
    vertices = g.locate(large.r, large.theta)
    g.distances(vertices, vertices)
    project(read_network(np.random.default_rng(1).uniform(-0.3, 0.3, (40, 4))))


def _end_with_server() -> None:
    os.read(0, 1)  # the server writes nothing, so this returns once it has gone
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_end_with_server, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(19)
    from hyperscope.core.kernels import NotCachedError, all_compiled, only_cached

    try:
        with only_cached():
            all_compiled()
    except NotCachedError:
        compile_kernels()
        all_compiled()
