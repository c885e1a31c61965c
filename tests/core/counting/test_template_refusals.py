"""A change that is refused or stopped leaves the counter as it was."""

import itertools
import math
import sys
from collections import Counter
from functools import partial

import pytest

from hyperscope.core import InputError, Template, TemplateCounter
from hyperscope.core.limits import ResourceLimits, resource_limits
from hyperscope.core.progress import listening
from support.methods import METHODS, using
from support.oracles import ball, ball_distances, template_table
from support.shapes import G710, PATH, TRIANGLE


@pytest.mark.usefixtures("every_way")
def test_stopping_at_any_point_loses_nothing():
    class StopError(Exception):
        pass

    def listener(_):
        if next(countdown) == 0:
            raise StopError

    counter = TemplateCounter(G710, TRIANGLE, 3)
    counter.add_many("red", ball(G710, 1))
    before, more = counter.table(), ball(G710, 3)[20::6]
    for patience in (2**power for power in itertools.count()):
        countdown = itertools.count(patience, -1)
        try:
            with listening(listener):
                counter.add_many("red", more)
            break
        except StopError:
            assert counter.table() == before
    assert patience > 10
    held = {"red": Counter(ball(G710, 1) + more)}
    assert counter.table() == template_table(ball_distances("G710", 3), TRIANGLE, held)


@pytest.mark.parametrize("method", METHODS)
def test_an_interrupt_at_any_call_leaves_the_old_counter_or_the_new(method):
    def interrupt(*_):
        if next(countdown) == 0:
            raise KeyboardInterrupt

    d, more = ball_distances("G710", 3), ball(G710, 3)[20::20]
    old, new = (template_table(d, PATH, {"red": Counter(ball(G710, 1) + extra)}) for extra in ([], more))
    counter = TemplateCounter(G710, PATH, 3)
    with using(method, "numpy"):
        counter.add_many("red", ball(G710, 1))
        for patience in (int(1.4**power) for power in itertools.count(8)):
            countdown, tracer = itertools.count(patience, -1), sys.gettrace()
            try:
                sys.settrace(interrupt)
                counter.add_many("red", more)
                break
            except KeyboardInterrupt:
                if counter.table() == old:
                    counter.add_many("red", more)
            finally:
                sys.settrace(tracer)
            assert counter.table() == new
            counter.add_many("red", more, [-1] * len(more))
            assert counter.table() == old
    assert patience > 100


@pytest.mark.parametrize(
    ("colors", "edges", "cause"),
    [
        ({"x": "red", "y": "red", "z": "red"}, ["xy"], "not connected"),
        ({"x": "red"}, ["xy"], "'y', which has no colour"),
        ({"x": "red", "y": "red"}, ["xy", "yx"], "given twice"),
        ({"x": "red"}, ["xx"], "to itself"),
        ({"x": "red"}, [("x",)], "not an edge"),
        ({"x": ["red"]}, [], "not a colour"),
        ({}, [], "must be a dict"),
        (dict.fromkeys(range(6), "red"), [], "limit of 5"),
    ],
)
def test_bad_templates_are_named(colors, edges, cause):
    with pytest.raises(InputError, match=cause):
        Template(colors, edges)


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (lambda c: c.add("green", (1, 0)), "no colour 'green'"),
        (lambda c: c.add_many("red", [(1, 0), (4, 0)]), "outside this counter's radius of 3"),
        (lambda c: c.add("red", (1, 0), math.nan), "finite"),
        (lambda c: c.count((1, 2)), "3 in all"),
        (lambda c: c.count((1, 2, -1)), "0 or more"),
        (lambda c: c.count((1, 2, 1.5)), "whole number"),
        (lambda c: c.count((1, 1, 1), (0, 0, 0)), "depths=True"),
        (lambda c: c.count_where("xy < yz"), "function"),
        (lambda c: c.sample(), "negative"),
    ],
)
def test_bad_input_changes_nothing(act, cause):
    counter = TemplateCounter(G710, TRIANGLE, 3)
    counter.add_many("red", [(0, 0), (2, 5)], [1, -1])
    before = counter.table()
    with pytest.raises(InputError, match=cause):
        act(counter)
    assert counter.table() == before


@pytest.mark.parametrize(
    ("depths", "fill", "fits"), [(False, None, 231), (True, None, 14), (False, "red", 41)]
)
def test_too_large_a_counter_says_which_radius_fits(depths, fill, fits):
    with pytest.raises(InputError, match=f"Radius {fits} or less would fit"):
        TemplateCounter(G710, TRIANGLE, fits + 1, depths, fill)
    assert TemplateCounter(G710, TRIANGLE, fits, depths).table() == {}


@pytest.mark.usefixtures("every_way")
def test_running_out_of_room_changes_nothing(request):
    request.addfinalizer(
        partial(resource_limits.reset, resource_limits.set(ResourceLimits(counter_bytes=100_000)))
    )
    counter = TemplateCounter(G710, TRIANGLE, 4)
    counter.add("red", (0, 0))
    with pytest.raises(InputError, match="fewer vertices"):
        counter.add_many("red", G710.ball(4))
    assert counter.table() == {(0, 0, 0): 1}
    counter.add("red", (0, 0))
    assert counter.table() == {(0, 0, 0): 8}


@pytest.mark.parametrize("fill", [None, "red"])
def test_a_weight_too_large_for_the_room_does_not_block_later_changes(request, fill):
    request.addfinalizer(
        partial(resource_limits.reset, resource_limits.set(ResourceLimits(counter_bytes=1_500_000)))
    )
    with using("sweep", "numpy"):
        counter = TemplateCounter(G710, TRIANGLE, 4, fill=fill)
        counter.add_many("red", G710.ball(2))
        size = counter.count((0, 0, 0))
        with pytest.raises(InputError, match="fewer vertices"):
            counter.add("red", (0, 0), 10**2000)
        counter.add("red", (4, 0))
    assert counter.count((0, 0, 0)) == size + (7 if fill else 1)
