"""The limits past which input is refused at once."""

from hyperscope.core.errors import InputError, brief, whole_number

MAX_RING = 2_000
MAX_DEGREE = 50
MAX_SUBDIVISION = 15
MAX_LISTED = 20_000_000


def checked_ring(value: object, what: str = "A ring") -> int:
    """`value` as a ring number or a radius."""
    ring = whole_number(value, what)
    if not 0 <= ring <= MAX_RING:
        raise InputError(f"{what} must be from 0 to the limit of {MAX_RING:,}, not {brief(ring)}.")
    return ring


def check_listable(count: int, what: str, advice: str) -> None:
    """Refuse to hold more than `MAX_LISTED` vertices at once."""
    if count > MAX_LISTED:
        raise InputError(
            f"{what} has {brief(count)} vertices, over the limit of {MAX_LISTED:,} listed at once. {advice}"
        )
