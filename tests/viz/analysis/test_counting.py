"""The Count tab's state, without a browser."""

import asyncio
import itertools
from collections import Counter, defaultdict
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperscope.core import InputError, Vertex, grid, pairs_through
from hyperscope.core.files.coloring import read_coloring
from hyperscope.viz import jobs as jobs
from hyperscope.viz.analysis.count_results import CountResults
from hyperscope.viz.state.coloring_file import load, save
from hyperscope.viz.state.count_example import CountExample
from hyperscope.viz.state.counting import PRESETS, CountState
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.state.painting import Ball
from support.oracles import ball, ball_distances, template_table

G = grid("G711")
RED = (("red", 1),)

vertex_colors = st.sampled_from([RED, (("blue", 0.5),), (("blue", -2), ("red", 3)), ()])
strokes = st.tuples(st.sets(st.sampled_from(ball(G, 3)), max_size=6), vertex_colors)
balls = st.builds(Ball, st.integers(1, 2), st.sampled_from([None, "red", "green"]))


def tab():
    explorer = Explorer()
    explorer.tab = "count"
    counting = CountState(explorer)
    return explorer, counting, CountResults(counting, start=lambda _: None)


@pytest.mark.slow
@settings(max_examples=25)
@given(st.lists(strokes | balls | st.sampled_from(["Two-colour pair", "Path", "undo"]), max_size=6))
def test_the_results_follow_the_paint(actions):
    explorer, counting, results = tab()
    painting = explorer.painting
    asyncio.run(counting.resize(2))
    for action in actions:
        if action == "undo":
            asyncio.run(painting.undo())
        elif isinstance(action, str):
            counting.use(PRESETS[action])
        elif isinstance(action, Ball):
            asyncio.run(painting.change({}, action))
        else:
            painting.stroke(*action)
        asyncio.run(results.catch_up())
        held, own = defaultdict(Counter), dict(painting.items())
        for v in ball(G, min(painting.ball.radius, 3)):
            for color, weight in own.get(v, painting.ball.blank(0)):
                held[color][v] = Fraction(weight)
        members = set().union(*held.values())
        assert results.tally.counts.table() == template_table(
            ball_distances("G711", 3), counting.template, held, distinct=True
        )
        assert sum(results.answers.pairs) == len(members) ** 2
        assert results.answers.through == pairs_through(G, G.root, members)


def test_the_change_is_that_of_the_whole_stroke():
    explorer, _, results = tab()
    for stroke, indices in [(1, [0, 1, 2]), (2, [3]), (2, [4])]:
        explorer.stroke([Vertex(1, index) for index in indices], True, stroke)
        asyncio.run(results.catch_up())
    assert results.tally.counts.change(results.tally.before, []) == 5 * 4 * 3 - 3 * 2 * 1


@pytest.mark.slow
def test_stopped_work_loses_nothing_and_can_go_on(monkeypatch):
    monkeypatch.setattr(jobs, "_PATIENCE", 0.001)
    explorer, counting, results = tab()
    asyncio.run(counting.fill_ring(1))
    asyncio.run(results.catch_up())
    asyncio.run(counting.fill_ring(6))
    watcher = results.param.watch(lambda _: results.stop(), "progress")
    asyncio.run(results.catch_up())
    assert (results.stopped, results.tally.counts.count([]), explorer.painting.size) == (True, 7 * 6 * 5, 154)
    results.param.unwatch(watcher)
    results.resume()
    asyncio.run(results.catch_up())
    assert (results.stopped, results.tally.counts.count([])) == (False, 154 * 153 * 152)


@pytest.mark.slow
@given(st.lists(strokes, min_size=1, max_size=4), balls)
def test_saved_paint_loads_as_it_was(drawn, chosen):
    (explorer, _, _), (other, counting, _) = tab(), tab()
    asyncio.run(explorer.painting.change({Vertex(500, 10**100): RED}, chosen))
    for stroke in drawn:
        explorer.painting.stroke(*stroke)
    other.open(grid("G810"))
    asyncio.run(load(counting, read_coloring(save(explorer.painting).encode(), other.grid)))
    assert (other.grid.name, other.painting.ball) == ("G711", chosen)
    assert dict(other.painting.items()) == dict(explorer.painting.items())


async def edit(counting, *steps):
    for name, *arguments in steps:
        getattr(counting, name)(*arguments)


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (lambda c: c.resize(61), "from 1 to 60"),
        (lambda c: c.resize(None), "whole number"),
        (lambda c: c.fill_ring(43), "not in the ball"),
        (lambda c: c.fill_ring(30), "at most 20,000"),
        (lambda c: c.fill_ball(), "Radius 41 or less would fit"),
        (lambda c: edit(c, ("toggle_edge", "x", "y")), "not be connected"),
        (lambda c: load(c, read_coloring(b"1:0,pink", G)), "no colour 'pink'"),
        (lambda c: load(c, read_coloring(b"1:0,red,1e200", G)), "weights up to 1e100"),
        (lambda c: load(c, read_coloring(b"100:0,red", G)), "from 1 to 60"),
    ],
)
def test_bad_input_changes_nothing(act, cause):
    explorer, counting, _ = tab()
    counting.use(PRESETS["Star"])
    asyncio.run(explorer.painting.change({G.root: RED}, Ball(42)))
    with pytest.raises(InputError, match=cause):
        asyncio.run(act(counting))
    assert (explorer.painting.ball, dict(explorer.painting.items())) == (Ball(42), {G.root: RED})
    assert counting.template is PRESETS["Star"]


@pytest.mark.parametrize(
    "change",
    [
        lambda counting: counting.use(PRESETS["Path"]),
        lambda counting: counting.recolor("x"),
        lambda counting: counting.toggle_edge("x", "z"),
        CountState.grow,
        CountState.shrink,
    ],
)
def test_a_changed_template_starts_with_any_distances(change):
    _, counting, _ = tab()
    counting.set_distances({0: 3, 1: 4})
    change(counting)
    assert counting.distances == [None] * len(counting.template.edges)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("d(x,y) < d(y,z)", lambda d, x, y, z: d[x][y] < d[y][z]),
        ("D(y, x)+d(z,y) == d(x,z)", lambda d, x, y, z: d[x][y] + d[y][z] == d[x][z]),
        ("1 < d(x,y) <= 3 and ring(z) != 2,", lambda d, x, y, z: 1 < d[x][y] <= 3 and z.ring != 2),
        (
            "2*ring(x) - 1 ≥ d(x,z), -ring(y) > -2",
            lambda d, x, y, z: 2 * x.ring - 1 >= d[x][z] and y.ring < 2,
        ),
    ],
)
def test_conditions_keep_the_matches_that_meet_them(text, holds):
    explorer, counting, results = tab()
    d, reds = ball_distances("G711", 3), ball(G, 3)[::3]
    explorer.painting.stroke(reds, RED)
    asyncio.run(results.catch_up())
    counting.set_conditions(text)
    results.show_match()
    asyncio.run(results.catch_up())
    assert results.shown().counts.count([]) == sum(
        holds(d, *each) for each in itertools.permutations(reds, 3)
    )
    assert holds(d, *explorer.match.vertices.values())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("d(x,y)", "not a condition"),
        ("d(x,y) <", "not a condition"),
        ("x < y", "not a condition"),
        ("d(x,y) < 1.5", "not a condition"),
        ("d(x,y) < 99999", "not a condition"),
        ("ring(q) = 1", "has no 'ring.q.'"),
        ("1 < 2, " * 40, "200 characters"),
        ("ring(x) = 1", "by ring needs a smaller ball.*Radius 14"),
    ],
)
def test_a_bad_condition_is_named_and_changes_nothing(text, cause):
    _, counting, _ = tab()
    asyncio.run(counting.resize(15))
    counting.set_conditions("d(x,y) = 1")
    with pytest.raises(InputError, match=cause):
        counting.set_conditions(text)
    assert counting.conditions.text == "d(x,y) = 1"


@pytest.mark.parametrize("name", ["G711", "{3,50}", "{7,3}", "binary(2)"])
def test_the_example_never_touches_a_visitors_paint(name):
    explorer, counting, _ = tab()
    explorer.open(grid(name))
    example, painting = CountExample(counting), explorer.painting

    def go_to(name):
        explorer.tab = name
        asyncio.run(example.follow_tab())
        return painting.size

    assert [go_to(name) for name in ("count", "count", "explore", "learn", "count")] == [8, 8, 0, 0, 8]
    painting.stroke([next(painting.items())[0]], ())
    assert [go_to(name) for name in ("explore", "count")] == [7, 7]
    painting.clear()
    assert [go_to(name) for name in ("explore", "count")] == [0, 0]
