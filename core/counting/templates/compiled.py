"""Whether the counter's two inner loops run compiled or in NumPy. The results are the same.

Loading Numba takes a moment, and compiling takes seconds. So NumPy does the work until it has taken about as
long as the loading would. If the kernels are not in Numba's cache by then, another process compiles them,
and NumPy carries on meanwhile. Without Numba it carries on for good.
"""

import subprocess
import sys
import threading

_LOADING_SECONDS = 0.4


class LateKernels:
    """The kernels of `kernels.tables`, which are loaded once they are worth it."""

    def __init__(self) -> None:
        self.loaded = False
        self._possible = True
        self._spent = 0.0
        self._compiler: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()

    def ready(self, seconds: float) -> bool:
        """Return whether to use the kernels for some work that would take NumPy so many seconds."""
        self._spent += seconds
        due = not self.loaded and self._possible and self._spent > _LOADING_SECONDS
        if due and self._lock.acquire(blocking=False):
            try:
                self._advance()
            except (ImportError, OSError):  # there is no Numba, or no second process
                self._possible = False
            finally:
                self._lock.release()
        return self.loaded

    def load(self) -> None:
        """Load the kernels now, and compile them if that is needed."""
        from hyperscope.core.kernels.tables import warm_up

        warm_up()
        self.loaded = True

    def _advance(self) -> None:
        """Load the kernels if they are cached, and otherwise see to it that they will be."""
        from hyperscope.core.kernels import NotCachedError, only_cached

        if self._compiler and self._compiler.poll() is None:
            return
        try:
            with only_cached():
                self.load()
        except NotCachedError:
            if self._compiler:  # it could not fill the cache
                self._possible = False
                return
            command = [sys.executable, "-P", "-c", f"import {__name__} as module; module.kernels.load()"]
            nothing = subprocess.DEVNULL
            self._compiler = subprocess.Popen(command, stdin=nothing, stdout=nothing, stderr=nothing)


kernels = LateKernels()
