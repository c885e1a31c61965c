import doctest
import math

import numpy as np
import pytest

import hyperscope.core
from hyperscope.core import InputError, PairCounter, Vertex, grid
from hyperscope.core.counting import pairs
from hyperscope.core.errors import abbreviate
from hyperscope.core.grids import names

G = grid("G711")


@pytest.mark.parametrize("module", [hyperscope.core, pairs, names])
def test_docstring_examples(module):
    result = doctest.testmod(module)
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize(
    ("given", "standard"),
    [
        (" g 711", "G711"),
        ("{3, 7}", "G710"),
        ("gc(2,1){3,8}", "G821"),
        ("GC(0,2){3,7}", "G720"),
        ("GC(1,0){3,12}", "{3,12}"),
        ("GC(1,10){3,7}", "GC(1,10){3,7}"),
    ],
)
def test_standard_spelling(given, standard):
    assert grid(given).name == grid(standard).name == standard


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("{3,6}", "flat"),
        ("G611", "flat"),
        ("{4,4}", "flat"),
        ("{3,5}", "spherical"),
        ("{5,3}", "spherical"),
        ("{3,2}", "at least 3"),
        ("{3,51}", "at most 50"),
        ("GC(16,0){3,7}", "at most 15"),
        ("GC(-1,2){3,7}", "0 or more"),
        ("G700", "not both 0"),
        ("heptagons", "no grid called 'heptagons'"),
        ("{3," + "9" * 5000 + "}", "no grid called"),
        (None, "no grid called None"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_bad_names(name, cause):
    with pytest.raises(InputError, match=cause):
        grid(name)


def test_any_pair_of_integers_is_a_vertex():
    forms = [Vertex(7, 12), (7, 12), [7, 12], np.array([7, 12]), (np.uint8(7), np.int32(12)), "7:12"]
    assert all(G.neighbors(form) == G.neighbors((7, 12)) for form in forms)
    assert G.distances(forms, np.array([[7, 12]] * 6, dtype=np.uint64)).tolist() == [0] * 6
    assert type(G.neighbors(forms[3])[0].index) is int
    assert f"{Vertex(7, 12)}" == "7:12"


def test_indices_just_past_int64_stay_exact():
    vs = [(90, 2**63 + 1), (90, 2**63 + 2), (90, 5)]
    assert G.distances(vs, vs[1:] + vs[:1]).tolist()[0] == 1


@pytest.mark.parametrize(
    ("vertex", "cause"),
    [
        ((1, 7), "ring 1 run from 0 to 6"),
        ((1, -1), "no vertex 1:-1"),
        ((3, 10**5000), "no vertex 3:1000…0000"),
        ((-1, 0), "from 0 to the limit of 2,000"),
        ((2001, 0), "limit of 2,000"),
        ((10**30, 0), "limit of 2,000"),
        ((1.0, 0), "whole number"),
        ((True, 0), "whole number"),
        ((1, 2, 10**5000), "not a vertex"),
        (None, "not a vertex"),
        ("7-12", "ring:index"),
        ("7:" + "1" * 5000, "longer than"),
    ],
    ids=lambda value: value[:16] if isinstance(value, str) else "",
)
def test_bad_vertices_alone_and_in_batches(vertex, cause):
    for call in (G.neighbors, G.type, G.ancestors, lambda v: G.path(G.root, v), PairCounter(G, 3).add):
        with pytest.raises(InputError, match=cause):
            call(vertex)
    for call in (G.pair_histogram, G.polar, lambda vs: G.distances(vs, vs)):
        with pytest.raises(InputError, match=cause):
            call([G.root, vertex])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: G.ball(2000), "limit of 20,000,000.*radius 26 or less"),
        (lambda: G.ring_size(2001), "limit of 2,000"),
        (lambda: G.distances([(0, 0)], []), "equal length"),
        (lambda: G.pair_histogram(5), "not a batch"),
        (lambda: G.pair_histogram(np.ones((2, 2))), "whole number"),
        (lambda: G.pair_histogram([(0, 0)], [1, 2]), "2 weights for 1 vertices"),
        (lambda: G.pair_histogram([(0, 0)], 3), "a number for each"),
        (lambda: G.locate([1, 2], [1, 2, 3]), "equal length"),
        (lambda: G.locate("far", 0), "must be numbers"),
        (lambda: G.locate([1, -1], 0), "Point 1"),
        (lambda: G.locate(1, math.nan), "finite"),
        (lambda: G.locate(1e9, 0), "limit of ring 2,000"),
        (lambda: G.locate(1240, 0.3), "limit of ring 2,000"),
        (lambda: PairCounter("G711", 3), "not a grid"),
        (lambda: PairCounter(G, 2001), "limit of 2,000"),
        (lambda: PairCounter(G, 3).count(-1), "0 or more"),
    ],
)
def test_other_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_empty_batches():
    assert G.distances([], []).tolist() == G.pair_histogram([]).tolist() == []
    assert G.locate(*G.polar([])).shape == (0, 2)


@pytest.mark.parametrize(
    ("vertex", "weight"), [((4, 0), 0.5), ((3, 0), math.nan), ((3, 0), math.inf), ((3, 0), "1"), ((3, 0), 1j)]
)
def test_a_refused_add_changes_nothing(vertex, weight):
    counter = PairCounter(G, 3)
    counter.add((1, 0), 3)
    with pytest.raises(InputError, match=r"outside this counter's radius|finite number"):
        counter.add_many([(2, 0), vertex], [1.5, weight])
    assert counter.histogram().tolist() == [9]
    assert type(counter.count(0)) is int


def test_long_numbers_are_shortened():
    assert [abbreviate(n) for n in (10**12 - 1, 10**12, -(10**400) + 1)] == [
        "999999999999",
        "1000…0000",
        "-9999…9999",
    ]
