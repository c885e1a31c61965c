"""Files as other tools write them, from the corpus, each with its right reading."""

import json

import pytest

from hyperscope.core import InputError, measure, read_network


def check(network, case):
    assert len(network.names) == case["nodes"]
    assert len(network.edges) == case.get("edges", len(network.edges))
    assert network.dimension == case.get("dimension", network.dimension)
    assert set(case.get("names", [])) <= set(network.names)
    if "distance" in case:
        assert network.distances([0], [1])[0] == pytest.approx(case["distance"], abs=0.002)
    if "column" in case:
        assert set(case["column"]) in [set(map(str, cells)) for cells in network.attributes.values()]


def outcome(paths, case):
    """Return what is wrong with the reading of a case, if anything is."""
    try:
        network = read_network(*paths, **case.get("options", {}))
        assert "refused" not in case
        check(network, case)
    except InputError as error:
        expected = case.get("may_ask") or case.get("quick") or case.get("refused", "\0") in str(error)
        return None if expected else str(error)
    except AssertionError as error:
        return f"{error} {network.notes}"
    return None


def test_every_case_is_read_rightly_in_either_order(corpus):
    folder = corpus / "inputs"
    cases = json.loads((folder / "cases.json").read_text())
    faults = {}
    for case in cases:
        paths = [folder / name for name in case["files"]]
        if fault := outcome(paths, case) or outcome(paths[::-1], case):
            faults[" ".join(case["files"])] = fault
    assert cases
    assert faults == {}


def test_a_phylogeny_in_ten_dimensions_has_its_published_scores(corpus):
    folder = corpus / "networks" / "higher"
    network = read_network(folder / "phylo-tree_10_poincare.npy", folder / "phylo-tree.edges")
    scores = measure(network)
    assert (scores["auc"], scores["map"]) == pytest.approx((0.998, 0.974), abs=6e-4)
    assert any("clipped" in note for note in network.notes)
