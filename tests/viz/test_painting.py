import asyncio
import itertools
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hyperscope.core import InputError, Vertex, grid
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.painting import MAX_PAINTED, Painting
from support.oracles import ball, ball_distances

G = grid("G711")


def painted(painting):
    return {Vertex(ring, index) for ring, indices in painting.indices.items() for index in indices}


strokes = st.tuples(st.sets(st.sampled_from(ball(G, 3)), max_size=8), st.booleans())


@given(st.lists(strokes | st.sampled_from(["undo", "clear"]), max_size=12))
def test_it_behaves_as_a_stack_of_sets(actions):
    painting, stack = Painting(G), [set()]
    for action in actions:
        if action == "undo":
            asyncio.run(painting.undo())
            stack = stack[:-1] or stack
            continue
        if action == "clear":
            painting.clear()
            new = set()
        else:
            painting.stroke(*action)
            new = stack[-1] | action[0] if action[1] else stack[-1] - action[0]
        if new != stack[-1]:
            stack.append(new)
    distances = ball_distances("G711", 3)
    assert painted(painting) == stack[-1]
    assert Counter(dict(enumerate(painting.pairs()))) == Counter(
        distances[v][w] for v, w in itertools.combinations(stack[-1], 2)
    )


def test_stopping_keeps_what_is_done_and_one_undo_takes_it_back():
    painting, vertices = Painting(G), ball(G, 9)
    painting.param.watch(lambda _: painting.stop(), "progress")
    asyncio.run(painting.fill(vertices))
    assert 0 < painting.size < len(vertices)
    assert sum(painting.pairs()) == painting.size * (painting.size - 1) // 2
    asyncio.run(painting.undo())
    assert (painting.size, painting.progress) == (0, None)


def test_too_much_paint_is_refused_whole():
    painting = Painting(G)
    painting.stroke([G.root], True)
    with pytest.raises(InputError, match="room for 19,999 more"):
        painting.stroke([Vertex(20, index) for index in range(MAX_PAINTED)], True)
    assert painted(painting) == {G.root}


def test_scattering_adds_new_vertices_near_the_view():
    explorer = Explorer()
    explorer.fly_to("300:9")
    for seed in (1, 1):
        asyncio.run(explorer.scatter(200, seed))
    assert explorer.painting.size == 400
    assert max(G.distance("300:9", vertex) for vertex in painted(explorer.painting)) < 12
