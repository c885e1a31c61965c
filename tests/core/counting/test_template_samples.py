"""Random matches of a template."""

import math
import random
from collections import Counter, defaultdict

import pytest

from hyperscope.core import TemplateCounter
from hyperscope.core.counting.templates import methods
from support.oracles import ball, ball_distances, matches
from support.shapes import G710, PATH, shape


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
