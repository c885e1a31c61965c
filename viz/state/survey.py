"""The counts behind the four questions, for the painted vertices as a plain set."""

from typing import NamedTuple

from hyperscope.core import Template, Vertex
from hyperscope.core.counting.questions import Triples, pairs_through_first, triangle
from hyperscope.viz.state.follower import ANY, Follower, Snapshot

MAX_FILLED_RADIUS = 12
"""Past this, the triples of a filled ball take too long to be counted without being asked for."""

_PAIR = Template({"x": ANY, "y": ANY}, [("x", "y")])


class Answers(NamedTuple):
    """What depends on the probe is `None` while that lies outside the ball."""

    probe: Vertex
    pairs: list[int]
    """As `pair_histogram` gives them."""
    from_probe: list[int] | None
    through: int | None = None
    triples: Triples | None = None


class Survey:
    def __init__(self) -> None:
        self._pairs, self._triples = Follower(), Follower()

    def answer(self, paint: Snapshot, probe: Vertex) -> Answers:
        members, inside = paint.as_set(), probe.ring <= paint.ball.radius
        pairs = self._pairs.follow(members, _PAIR, distinct=False)
        from_probe = _listed(pairs.counts(probe).table()) if inside else None
        answers = Answers(probe, _listed(pairs.table()), from_probe)
        if paint.ball.fill and paint.ball.radius > MAX_FILLED_RADIUS:
            return answers
        triples = self._triples.follow(members, triangle(ANY, ANY), distinct=True)
        through = pairs_through_first(triples.counts(probe).table()) if inside else None
        return answers._replace(through=through, triples=triples.table())


def _listed(table: Triples) -> list[int]:
    return [int(table.get((distance,), 0)) for distance in range(max(table, default=(-1,))[0] + 1)]
