import copy
import itertools
import math
import pickle
import random
import sys
from collections import Counter, defaultdict
from contextlib import suppress
from fractions import Fraction
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperscope.core import InputError, Template, TemplateCounter, Vertex, grid
from hyperscope.core.counting.templates import direct, filling, methods, polynomials, sweep
from hyperscope.core.counting.templates.counts import largest_radius
from hyperscope.core.grids.subdivided import Triangulation
from hyperscope.core.limits import ResourceLimits, resource_limits
from hyperscope.core.progress import listening
from support.ladder import Ladder
from support.methods import ENGINES, METHODS, using
from support.oracles import ball, ball_distances, matches, radius_holding, search, template_table
from support.strategies import grids, templates, vertices, weights

G710 = grid("G710")


def shape(edges, colors=None):
    names = dict.fromkeys(edges.replace(" ", ""))
    return Template(dict(zip(names, colors or ["red"] * 5, strict=False)), edges.split())


PAIR, PATH, TRIANGLE = shape("xy"), shape("xy yz"), shape("xy yz xz")


def rounded(table, real):
    return {key: float(count) for key, count in table.items()} if real else table


@pytest.mark.slow
@settings(max_examples=200)
@given(st.data(), grids, templates(), st.booleans(), st.booleans())
def test_counts_match_brute_force_after_every_change(data, g, template, depths, distinct):
    """Each change is made in a way of its own, so every switch is crossed in both directions."""
    radius = min(radius_holding(g, 250), largest_radius(template, depths, filled=False))
    colors = st.sampled_from(sorted(set(template.colors.values())))
    count = 12 - len(template.colors)
    adds = data.draw(st.lists(st.tuples(colors, vertices(g, radius), weights), min_size=3, max_size=count))
    removals = [(color, v, -weight) for color, v, weight in data.draw(st.permutations(adds))[:2]]
    counter = TemplateCounter(g, template, radius, depths, distinct=distinct)
    held, real = defaultdict(Counter), False
    for color, v, weight in data.draw(st.permutations(adds + removals)):
        with using(data.draw(st.sampled_from(METHODS)), data.draw(st.sampled_from(ENGINES))):
            counter.add(color, v, weight)
        held[color][v] += Fraction(weight)
        real |= isinstance(weight, float)
        expected = template_table(ball_distances(g.name, radius), template, held, depths, distinct)
        assert counter.table() == rounded(expected, real)
    edges = len(template.edges)
    for key, value in itertools.islice(counter.table().items(), 20):
        assert counter.count(key[:edges], key[edges:] if depths else None) == value
        assert isinstance(value, float if real else int)


@pytest.mark.slow
@settings(max_examples=30)
@given(
    st.data(), st.sampled_from(["G710", "G711", "G721", "G820"]), templates(4), st.booleans(), st.booleans()
)
def test_adding_on_top_of_a_fill_matches_brute_force(data, name, template, depths, distinct):
    g, fill = grid(name), template.colors["x"]
    filled = list(template.colors.values()).count(fill)
    radius = radius_holding(g, min(500, 150_000 ** (1 / filled)))
    radius = min(radius, largest_radius(template, depths, filled=True), 12 // max(len(template.edges), 1))
    with using(engine=data.draw(st.sampled_from(ENGINES))):
        counter = TemplateCounter(g, template, radius, depths, fill, distinct=distinct)
    held = defaultdict(Counter, {fill: Counter(ball(g, radius))})
    for color in set(template.colors.values()):
        batch = data.draw(
            st.lists(st.tuples(vertices(g, radius), st.integers(-2, 2)), min_size=1, max_size=3)
        )
        counter.add_many(color, *zip(*batch, strict=True))
        for v, weight in batch:
            held[color][v] += weight
    assert counter.table() == template_table(ball_distances(name, radius), template, held, depths, distinct)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "template", "radius"),
    [
        ("G710", PATH, 7),
        ("G711", PAIR, 17),
        ("G731", PAIR, 20),
        ("{3,9}", TRIANGLE, 3),
        ("G710", TRIANGLE, 5),
    ],
)
def test_a_fill_equals_adding_the_whole_ball(name, template, radius):
    """These balls are too large for brute force, and large enough for types to repeat."""
    g = grid(name)
    table = TemplateCounter(g, template, radius, fill="red").table()
    if template is PAIR:
        assert list(table.values()) == g.pair_histogram(g.ball(radius)).tolist()
    else:
        added = TemplateCounter(g, template, radius)
        added.add_many("red", g.ball(radius))
        assert table == added.table()


@pytest.mark.slow
@pytest.mark.parametrize(("name", "edges", "radius"), [("G711", "xy yz zx", 11), ("G710", "xy yz zw wx", 6)])
def test_a_filled_cycle_looks_the_same_from_every_edge(name, edges, radius):
    """The sweep takes the edges in turn, so nothing in it is symmetric."""
    g, count = grid(name), len(edges.split())
    table = TemplateCounter(g, shape(edges), radius, fill="red").table()
    assert (
        table == {key[1:] + key[:1]: n for key, n in table.items()} == {k[::-1]: n for k, n in table.items()}
    )
    assert all(n > 0 and 2 * max(key) <= sum(key) for key, n in table.items())
    assert sum(table.values()) == len(g.ball(radius)) ** count


@pytest.mark.slow
def test_a_huge_filled_ball_is_exact():
    size, last = sum(map(G710.ring_size, range(41))), G710.ring_size(40)
    counter = TemplateCounter(G710, PAIR, 40, fill="red")
    assert counter.count(None) == size**2 > 2**64
    # Euler's formula gives the edges of a triangulated disk.
    assert (counter.count([0]), counter.count(1)) == (size, 2 * (3 * size - 3 - last))
    before, v = counter.table(), Vertex(30, 10**12)
    counter.add("red", v, -1)
    by_distance = Counter(search(G710, v, 4).values())
    assert [before[d,] - counter.count([d]) for d in range(5)] == [
        1,
        *(2 * by_distance[d] for d in range(1, 5)),
    ]


WAYS = [
    pytest.param(way, marks=[pytest.mark.installed] * ("numba" in way), id="-".join(way))
    for way in itertools.product(METHODS, ENGINES)
]


@pytest.fixture(params=WAYS)
def every_way(request):
    with using(*request.param):
        yield


@pytest.mark.usefixtures("every_way")
def test_every_edge_of_a_complete_template_counts():
    template = Template(dict.fromkeys(range(5), "red"), itertools.combinations(range(5), 2))
    chosen = random.Random(1).sample(ball(G710, 2), 6)
    counter = TemplateCounter(G710, template, 2)
    counter.add_many("red", chosen)
    assert counter.table() == template_table(ball_distances("G710", 2), template, {"red": Counter(chosen)})


@pytest.mark.usefixtures("every_way")
def test_far_vertices_across_index_zero():
    chosen = [Vertex(200, index % G710.ring_size(200)) for index in (-40, -1, 0, 3, 10**30)] + [
        Vertex(150, 0)
    ]
    counter = TemplateCounter(G710, TRIANGLE, 200)
    for v in chosen:
        counter.add("red", v)
    distance = {v: {w: G710.distance(v, w) for w in chosen} for v in chosen}
    assert counter.table() == template_table(distance, TRIANGLE, {"red": Counter(chosen)})


@pytest.mark.usefixtures("every_way")
def test_work_in_small_pieces_gives_the_same(monkeypatch):
    monkeypatch.setattr(polynomials, "_CHUNK", 200)
    monkeypatch.setattr(polynomials, "_KERNEL_CHUNK", 200)
    monkeypatch.setattr(polynomials, "_FACTORED", 0)
    monkeypatch.setattr(sweep, "_TERMS", 500)
    monkeypatch.setattr(direct, "_PAIRS", 200)
    chosen = random.Random(3).sample(ball(G710, 4), 40)
    counter = TemplateCounter(G710, TRIANGLE, 4)
    counter.add_many("red", chosen, [10**7] * 40)
    held = {"red": dict.fromkeys(chosen, 10**7)}
    assert counter.table() == template_table(ball_distances("G710", 4), TRIANGLE, held)


@pytest.mark.usefixtures("every_way")
def test_another_family_gets_counts_from_the_same_code():
    g, truth = Triangulation(7, 1, 0), Ladder.distances_up_to(6)
    g.tree = Ladder()
    chosen = random.Random(2).sample(list(truth), 25)
    counter = TemplateCounter(g, TRIANGLE, 6)
    counter.add_many("red", chosen)
    assert counter.table() == template_table(truth, TRIANGLE, {"red": Counter(chosen)})
    with pytest.raises(InputError, match="needs a regular grid"):
        TemplateCounter(g, TRIANGLE, 6, fill="red")


def test_a_large_fill_makes_its_tables_again_for_the_first_change(monkeypatch):
    monkeypatch.setattr(filling, "_MOST_KEPT", 2000)
    counter, held = TemplateCounter(G710, TRIANGLE, 3, fill="red"), {"red": Counter(ball(G710, 3))}
    d = ball_distances("G710", 3)
    assert not counter._methods._tables[None]._filling.complete
    assert counter.count((2, 3, 4)) == sum(
        d[y][z] == 3 and d[x][z] == 4 for x in d for y in d if d[x][y] == 2 for z in d
    )
    gone = ball(G710, 3)[15:]
    counter.add_many("red", gone, [-1] * len(gone))
    held["red"].subtract(gone)
    assert counter.table() == template_table(d, TRIANGLE, held)


def test_sums_over_any_and_over_a_condition():
    counter = TemplateCounter(G710, PATH, 2, depths=True, fill="red", distinct=True)
    d, triples = ball_distances("G710", 2), list(itertools.permutations(ball(G710, 2), 3))
    assert counter.count(None) == len(triples)
    assert counter.count((2, None)) == sum(d[x][y] == 2 for x, y, _ in triples)
    assert counter.count((1, 1), (None, 0, None)) == 7 * 6
    assert counter.count((0, 1)) == counter.count((5, 1)) == counter.count((10**30, 1)) == 0
    nearer = sum(d[x][y] < d[y][z] for x, y, z in triples)
    assert counter.count_where(lambda xy, yz, *rings: xy < yz) == nearer


@pytest.mark.usefixtures("every_way")
def test_taking_everything_back_frees_it():
    chosen = random.Random(4).sample(ball(G710, 5), 30)
    counter = TemplateCounter(G710, TRIANGLE, 5)
    counter.add_many("red", chosen, [0.1] * 30)
    for v in chosen:
        counter.add("red", v, -0.1)
    assert counter.table() == {}
    assert len(counter._methods._index.segments) == 1
    assert all(tables.pool.count == 1 for tables in counter._methods._tables.values())


@pytest.mark.parametrize(
    ("template", "fill", "distinct", "distances"),
    [
        (shape("xy yz xz", ["red", "blue", "red"]), None, False, (None, 2, 3)),
        (shape("xy yz zw wx"), None, True, (2, None, 3, 2)),
        (shape("xy yz zw"), None, False, (2, 3, 2)),
        (shape("xy xz", ["blue", "red", "red"]), "red", True, (1, 1)),
    ],
)
@pytest.mark.parametrize("fewest_for_trials", [0, 1000])
def test_matches_are_drawn_by_their_weight(
    template, fill, distinct, distances, fewest_for_trials, monkeypatch
):
    monkeypatch.setattr(methods, "_FEWEST_FOR_TRIALS", fewest_for_trials)
    rng, held = random.Random(5), defaultdict(Counter, {"red": Counter(ball(G710, 2) if fill else [])})
    counter = TemplateCounter(G710, template, 2, fill=fill, distinct=distinct)
    for color in sorted(set(template.colors.values())):
        for v in rng.sample(ball(G710, 2), 2 if fill else 7):
            held[color][v] += (weight := rng.choice([0.5, 1, 2]))
            counter.add(color, v, weight)
    shares = {
        at: weight / counter.count(distances)
        for key, at, weight in matches(ball_distances("G710", 2), template, held, distinct=distinct)
        if all(wanted in (None, found) for wanted, found in zip(distances, key, strict=True))
    }
    drawn = Counter(tuple(match.values()) for match in counter.sample(distances, n=3000, seed=1))
    assert len(shares) > 5
    assert drawn.keys() <= shares.keys()
    chi_squared = sum((drawn[at] - 3000 * share) ** 2 / (3000 * share) for at, share in shares.items())
    assert chi_squared < len(shares) + 4 * math.sqrt(2 * len(shares))


def test_common_and_rare_matches_of_a_large_set_have_their_distances_and_rings():
    counter = TemplateCounter(G710, PATH, 8, depths=True, distinct=True)
    counter.add_many("red", [*random.Random(9).sample(ball(G710, 8)[1:], 600), (0, 0)])
    table = counter.table()
    for key in max(table, key=table.get), min(table, key=table.get):
        for x, y, z in map(dict.values, counter.sample(key[:2], key[2:], n=3, seed=1)):
            assert (G710.distance(x, y), G710.distance(y, z), x.ring, y.ring, z.ring) == key
            assert x != z


def test_a_match_from_a_huge_ball_is_repeatable_and_follows_changes():
    counter = TemplateCounter(G710, shape("xy", ["red", "blue"]), 25, fill="red")
    counter.add("blue", (25, 10**9))
    (match,) = counter.sample([31], seed=7)
    assert (G710.distance(match["x"], match["y"]), [match]) == (31, counter.sample([31], seed=7))
    counter.add_many("blue", [(25, 10**9), (3, 3)], [-1, 1])
    assert counter.sample([20])[0]["y"] == (3, 3)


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


@pytest.mark.usefixtures("every_way")
@pytest.mark.parametrize("distinct", [False, True])
def test_counts_with_the_first_vertex_pinned(distinct):
    template, rng = shape("xy yz zw wx"), random.Random(6)
    red = {v: rng.choice([Fraction(1, 2), 3]) for v in rng.sample(ball(G710, 3), 9)}
    counter = TemplateCounter(G710, template, 3, distinct=distinct)
    counter.add_many("red", list(red), list(map(float, red.values())))
    pinned = Template({**template.colors, "x": "pin"}, template.edges)
    for v in [*list(red)[:2], Vertex(3, 1)]:
        expected = template_table(
            ball_distances("G710", 3), pinned, {"red": red, "pin": {v: 1}}, False, distinct
        )
        assert counter.counts(v).table() == expected
    counter.add("red", (0, 0))
    red[Vertex(0, 0)] = red.get(Vertex(0, 0), 0) + 1
    assert counter.table() == template_table(
        ball_distances("G710", 3), template, {"red": red}, False, distinct
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_long_walk_through_both_methods_with_queries_and_stops(seed):
    """Few vertices come and go many times, so rows are reused and each method often lags behind."""

    def stop_sometimes(_):
        if rng.random() < 0.1:
            raise TimeoutError

    rng, d = random.Random(seed), ball_distances("G710", 3)
    template = shape(["xy yz", "xy yz xz"][seed % 2], rng.choices(["red", "blue"], k=3))
    colors, pool = sorted(set(template.colors.values())), rng.sample(list(d), 10)
    pinned = Template({**template.colors, "x": "pin"}, template.edges)
    counter, held = TemplateCounter(G710, template, 3, distinct=seed > 1), defaultdict(Counter)
    for _ in range(40):
        color, batch = rng.choice(colors), rng.sample(pool, rng.randint(1, 3))
        changes = [-held[color][v] or rng.choice([1, 2]) for v in batch]
        with using(rng.choice(METHODS), "numpy"), suppress(TimeoutError):
            with listening(stop_sometimes if rng.random() < 0.3 else bool):
                counter.add_many(color, batch, changes)
            held[color].update(dict(zip(batch, changes, strict=True)))
        assert counter.table() == template_table(d, template, held, distinct=seed > 1)
        with using(rng.choice(METHODS), "numpy"):
            v = rng.choice(pool)
            assert counter.counts(v).table() == template_table(
                d, pinned, held | {"pin": {v: 1}}, False, seed > 1
            )
        if counter.table() and rng.random() < 0.1:
            (match,) = counter.sample(seed=seed)
            assert all(held[template.colors[name]][v] for name, v in match.items())


@pytest.mark.slow
def test_the_counter_changes_its_method_by_itself_in_both_directions(monkeypatch):
    monkeypatch.setattr(direct, "MOST_VERTICES", 30)
    order = random.Random(7).sample(ball(G710, 4), 36)
    counter, held, swept = TemplateCounter(G710, TRIANGLE, 4), Counter(), []
    for weight, batch in (1, order), (-1, order[:12]), (1, order[:12]):
        for v in batch:
            counter.add("red", v, weight)
            held[v] += weight
            tables = counter._methods._tables.get(None)
            swept.append(tables is not None and not tables.held.missing({}))
            assert counter.table() == template_table(ball_distances("G710", 4), TRIANGLE, {"red": held})
    assert [each for each, _ in itertools.groupby(swept)] == [False, True, False, True]


@pytest.mark.usefixtures("every_way")
def test_counts_stay_exact_as_they_outgrow_int64():
    chosen = random.Random(8).sample(ball(G710, 3), 8)
    counter, held = TemplateCounter(G710, TRIANGLE, 3), Counter()
    for v, weight in zip(chosen, [1, 2**19, 2**20, 2**20, -(2**21), 10**30, 1, -(10**60)], strict=True):
        counter.add("red", v, weight)
        held[v] += weight
        assert counter.table() == template_table(ball_distances("G710", 3), TRIANGLE, {"red": held})


@pytest.mark.parametrize("name", ["G711", "{5,4}", "binary(2)"])
@pytest.mark.parametrize("copied", [copy.copy, lambda counter: pickle.loads(pickle.dumps(counter))])
def test_a_pickled_counter_goes_on_by_itself(name, copied):
    g = grid(name)
    fill = "red" if g.is_regular else None
    counter = TemplateCounter(g, shape("xy yz", ["red", "blue", "red"]), 3, True, fill, distinct=True)
    counter.add_many("red", ball(g, 2))
    counter.add("blue", (3, 1), 0.5)
    twin, before = copied(counter), counter.table()
    assert twin.table() == before != {}
    twin.add("blue", (2, 1), 3)
    assert counter.table() == before
    counter.add("blue", (2, 1), 3)
    assert twin.table() == counter.table() != before
    assert twin.sample()[0]["y"] in [(3, 1), (2, 1)]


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
