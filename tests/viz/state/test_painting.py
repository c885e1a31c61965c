import asyncio
import itertools
from collections import Counter

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from hyperscope.core import InputError, Vertex, grid
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.painting import MAX_PAINTED, Ball, Painting
from support.oracles import ball, ball_distances

G = grid("G711")
RED, BLUE = (("red", 1),), (("blue", 0.5),)

strokes = st.tuples(st.sets(st.sampled_from(ball(G, 2)), max_size=8), st.sampled_from([RED, BLUE, ()]))
balls = st.builds(Ball, st.integers(1, 2), st.sampled_from([None, "red"]))


@settings(max_examples=200)
@given(st.lists(strokes | balls | st.sampled_from(["undo", "undo", "redo", "clear"]), max_size=14))
@example([({G.root}, RED), Ball(1, "red"), ({G.root}, RED), "undo", "undo"])
def test_undo_and_redo_walk_through_the_states_that_there_were(actions):
    painting = Painting(G)
    states, at = [(painting.ball, {})], 0
    for action in actions:
        now, vertex_colors = states[at]
        if action in ("undo", "redo"):
            asyncio.run(getattr(painting, action)())
            at = min(max(at + (1 if action == "redo" else -1), 0), len(states) - 1)
        elif action == "clear":
            painting.clear()
            now, vertex_colors = Ball(now.radius), {}
        elif isinstance(action, Ball):
            asyncio.run(painting.change({}, now := action))
        else:
            painting.stroke(*action)
            vertex_colors = vertex_colors | dict.fromkeys(action[0], action[1])
            vertex_colors = {
                v: color_weights
                for v, color_weights in vertex_colors.items()
                if v not in action[0] or color_weights != now.blank(v.ring)
            }
        if action not in ("undo", "redo") and (now, vertex_colors) != states[at]:
            states, at = [*states[: at + 1], (now, vertex_colors)], at + 1
        assert (painting.ball, dict(painting.items())) == states[at]
        assert (painting.can_undo, painting.can_redo) == (at > 0, at < len(states) - 1)
    distances, painted = (
        ball_distances("G711", 2),
        [v for v, color_weights in states[at][1].items() if color_weights],
    )
    assert painting.size == len(painted)
    assert Counter(dict(enumerate(painting.pairs()))) == Counter(
        distances[v][w] for v, w in itertools.combinations(painted, 2)
    )


def test_stopping_keeps_what_is_done_and_one_undo_takes_it_back():
    painting, vertices = Painting(G), ball(G, 9)
    watcher = painting.param.watch(lambda _: painting.stop(), "progress")
    asyncio.run(painting.change(dict.fromkeys(vertices, RED)))
    assert 0 < painting.size < len(vertices)
    assert sum(painting.pairs()) == painting.size * (painting.size - 1) // 2
    painting.param.unwatch(watcher)
    asyncio.run(painting.undo())
    assert (painting.size, painting.progress) == (0, None)


def test_too_much_paint_is_refused_whole():
    painting = Painting(G)
    painting.stroke([G.root], RED)
    with pytest.raises(InputError, match="room for 19,999 more"):
        painting.stroke([Vertex(20, index) for index in range(MAX_PAINTED)], RED)
    assert dict(painting.items()) == {G.root: RED}


def test_scattering_adds_new_vertices_near_the_view():
    explorer = Explorer()
    explorer.fly_to("300:9")
    for seed in (1, 1):
        asyncio.run(explorer.scatter(200, seed))
    assert explorer.painting.size == 400
    assert max(G.distance("300:9", vertex) for vertex, _ in explorer.painting.items()) < 12


def test_in_the_count_tab_scattering_stays_in_the_ball():
    explorer = Explorer()
    explorer.tab = "count"
    inside = ball(G, explorer.painting.ball.radius)
    asyncio.run(explorer.scatter(len(inside)))
    assert dict(explorer.painting.items()) == dict.fromkeys(inside, RED)
    with pytest.raises(InputError, match="only 0 vertices left"):
        asyncio.run(explorer.scatter(1))
