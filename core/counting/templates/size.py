"""Refusing a counter that would be too large, before anything is allocated."""

import bisect

from hyperscope.core.counting.templates.layout import Layout
from hyperscope.core.counting.templates.template import Template
from hyperscope.core.errors import InputError
from hyperscope.core.limits import MAX_CELLS, MAX_FILLED_CELLS, MAX_RING


def largest_radius(template: Template, depths: bool, filled: bool) -> int:
    def too_large(radius: int) -> bool:
        # A filled ball has full tables in every ring. Those know the depths anyway.
        in_rings = radius * Layout(template, radius, depths=False).cells
        return Layout(template, radius, depths).cells > MAX_CELLS or (filled and in_rings > MAX_FILLED_CELLS)

    return bisect.bisect(range(1, MAX_RING + 1), False, key=too_large)


def check_size(template: Template, radius: int, depths: bool, filled: bool) -> None:
    if radius > (largest := largest_radius(template, depths, filled)):
        raise InputError(
            f"At radius {radius} the tables of the template{' in a filled ball' * filled} are too large for "
            f"memory. Radius {largest} or less would fit."
        )
