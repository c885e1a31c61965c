"""The switch between the two methods of counting, and what they store."""

import itertools
import random
from collections import Counter, defaultdict
from contextlib import suppress

import numpy as np
import pytest

from hyperscope.core import Template, TemplateCounter
from hyperscope.core.counting.templates import direct, polynomials, sweep
from hyperscope.core.progress import listening
from support.methods import METHODS, using
from support.oracles import ball, ball_distances, template_table
from support.shapes import G710, TRIANGLE, shape


@pytest.mark.usefixtures("every_way")
def test_work_in_small_pieces_gives_the_same(monkeypatch):
    monkeypatch.setattr(polynomials, "_CHUNK", 200)
    monkeypatch.setattr(polynomials, "_KERNEL_CHUNK", 200)
    monkeypatch.setattr(polynomials, "_FACTORED", 0)
    monkeypatch.setattr(polynomials, "_LONG_SUM", 10)
    monkeypatch.setattr(sweep, "_TERMS", 500)
    monkeypatch.setattr(direct, "_PAIRS", 200)
    chosen = random.Random(3).sample(ball(G710, 4), 40)
    counter = TemplateCounter(G710, TRIANGLE, 4)
    counter.add_many("red", chosen, [10**7] * 40)
    held = {"red": dict.fromkeys(chosen, 10**7)}
    assert counter.table() == template_table(ball_distances("G710", 4), TRIANGLE, held)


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
@pytest.mark.parametrize("heaviest", [1, 3])
def test_a_set_large_enough_for_the_lanes_of_the_kernel_matches_brute_force(heaviest):
    rng, d = random.Random(10), ball_distances("G710", 4)
    chosen = rng.sample(list(d), 230)
    weights = np.array([rng.randint(1, heaviest) for _ in chosen])
    counter = TemplateCounter(G710, TRIANGLE, 4)
    counter.add_many("red", chosen, weights)
    between = np.array([[d[v][w] for w in chosen] for v in chosen])
    table = np.zeros((9, 9, 9), np.int64)
    for away, weight in zip(between, weights, strict=True):
        np.add.at(table, (away[:, None], between, away), weight * np.outer(weights, weights))
    assert counter.table() == {key: count for key, count in np.ndenumerate(table) if count}
