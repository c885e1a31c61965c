import itertools
import math

import numpy as np
import pytest

from hyperscope.core import InputError, measure
from hyperscope.core.networks import classes
from hyperscope.core.networks.classes import class_agreement, class_columns
from support.hierarchies import brute_distances, hierarchy, network_at, scattered


def test_columns_of_classes_are_found_and_ranked():
    network = network_at(
        scattered(6, 3),
        fold=[0.0, 1.0, 0.0, 1.0, math.nan, 1.0],
        side=[*"llrrl", None],
        cell_type=[1, 1, 2, 2, 3, 3],
        label=list("abcdee"),
        degree=[1, 1, 1, 2, 2, 2],
        score=[0.5, 0.5, 1.5, 1.5, 0.5, 0.5],
        source=["x"] * 6,
        empty=[None] * 6,
        tags=[[1], [1], [2], [2], [1], [1]],
    )
    assert class_columns(network) == ["cell_type", "side", "fold"]


def test_agreement_matches_its_definition():
    points = scattered(60, 5)
    labels = ["a"] * 30 + ["b"] * 20 + ["tiny"] * 4 + ["alone", None, "", math.nan, None, None]
    expected = []
    for point, row in enumerate(brute_distances(points)[:54, :55]):
        asked = row.argsort()[1:][: min(labels.count(labels[point]) - 1, 10)]
        expected.append(np.mean([labels[other] == labels[point] for other in asked]))
    found = class_agreement(points, labels)
    assert found.by_node == pytest.approx(expected + [math.nan] * 6, nan_ok=True)
    assert found.score == pytest.approx(np.mean(expected))


def test_chance_is_the_mean_over_all_shuffles():
    points = scattered(6, 3)
    scores = [class_agreement(points, labels).score for labels in set(itertools.permutations("aaabbc"))]
    assert class_agreement(points, "aaabbc").chance == pytest.approx(np.mean(scores))


def test_labels_that_say_nothing_or_do_not_fit():
    assert math.isnan(class_agreement(scattered(2, 3), [None, None]).score)
    assert math.isnan(class_agreement(scattered(2, 3), "ab").score)
    with pytest.raises(InputError, match="3 labels for 2 points"):
        class_agreement(scattered(2, 3), "aab")


def test_measure_judges_classes_without_edges(monkeypatch):
    points, branches = hierarchy(341, 16)
    network = network_at(points, branch=branches.tolist())
    figures = measure(network)
    assert (figures["dimension"], figures["class_column"], figures["auc"]) == (16, "branch", None)
    assert figures["class_agreement"] == class_agreement(points, branches).score > 0.5
    assert figures["class_chance"] == pytest.approx(84 / 340)
    assert measure(network_at(points))["class_agreement"] is None

    monkeypatch.setattr(classes, "_MAX_PAIRS", 1000)
    monkeypatch.setattr(classes, "_SAMPLE", 100)
    sampled = measure(network)
    assert sampled["sampled"] == ["class_agreement"]
    assert sampled["class_agreement"] == pytest.approx(figures["class_agreement"], abs=0.05)


def test_minus_one_is_no_class():
    points, labels = scattered(30, 3), [node % 3 - 1 for node in range(30)]
    without = class_agreement(points, [None if label < 0 else label for label in labels])
    assert class_agreement(points, labels)[:2] == without[:2]
