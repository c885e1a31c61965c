"""Making the template counter count in one way, whatever it would choose."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from hyperscope.core.counting.templates.compiled import kernels
from hyperscope.core.counting.templates.methods import Methods

METHODS = ["direct", "sweep"]
ENGINES = ["numpy", "numba"]


@contextmanager
def using(method=None, engine=None):
    with ExitStack() as stack:
        if method:
            stack.enter_context(patch.object(Methods, "_prefers_direct", lambda *_: method == "direct"))
        if engine:
            stack.enter_context(patch.object(kernels, "ready", lambda _: engine == "numba"))
            stack.enter_context(patch.object(kernels, "loaded", engine == "numba"))
        yield
