import time
from pathlib import Path
from typing import NamedTuple

import psutil


class Figure(NamedTuple):
    """A measurement, and the most that it should be or, with `least`, the least."""

    name: str
    value: float
    unit: str
    target: float | None = None
    least: bool = False

    @property
    def missed(self):
        return self.target is not None and (
            self.value < self.target if self.least else self.value > self.target
        )

    def __str__(self):
        verdict = "" if self.target is None else f"{'MISSES' if self.missed else 'meets'} {self.target:g}"
        return f"{self.name:<72}{self.value:>9.{2 if self.value < 10 else 1}f} {self.unit:<4}{verdict}"


def seconds(work, *arguments, **options):
    start = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - start


def peak(pid):
    """Where the system does not keep the peak, the present size."""
    status = Path(f"/proc/{pid}/status")
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1000
    return psutil.Process(pid).memory_info().rss / 1e6
