"""The counts of templates, against brute force."""

import copy
import itertools
import pickle
import random
from collections import Counter, defaultdict
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyperscope.core import InputError, Template, TemplateCounter, Vertex, grid
from hyperscope.core.counting.templates import filling
from hyperscope.core.counting.templates.counts import largest_radius
from hyperscope.core.grids.subdivided import Triangulation
from support.ladder import Ladder
from support.methods import ENGINES, METHODS, using
from support.oracles import ball, ball_distances, radius_holding, search, template_table
from support.shapes import G710, PAIR, PATH, TRIANGLE, shape
from support.strategies import grids, templates, vertices, weights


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
