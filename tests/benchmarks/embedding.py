"""`improve` and `embed`, scored by brute force. The real networks are those of HYPERSCOPE_CORPUS."""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.figure import Figure, seconds
from hyperscope.core import embed, improve, read_network
from support.networks import REAL, brute_likelihood
from support.oracles import plane_distance
from support.server import COMMAND

# The log-likelihoods that a prototype reached, by nested communities and then `improve`.
PROTOTYPE = {
    "higher/phylo-tree.edges": -124,
    "embedding/diseasome.edges": -791,
    "mammals/mammal_closure.csv": -4081,
}
HELD_OUT = {"diseasome": 0.978, "generated": 0.985}
# Twice the seconds that `embed` took when it started from the graph's spectrum.
EMBED_SECONDS = {"karate": 4.4, "cat": 4.8, "banks": 6.4, "celegans": 4.4, "mammals": 12.4, "openflights": 48}


def command(*arguments, **variables):
    return seconds(
        subprocess.run, [COMMAND, *arguments], check=True, capture_output=True, env=os.environ | variables
    )


def all_distances(network):
    return plane_distance(network.r[:, None], network.theta[:, None], network.r, network.theta)


def linked(count, edges):
    matrix = np.zeros((count, count), bool)
    matrix[tuple(edges.T)] = True
    return matrix | matrix.T


def brute_map(network):
    distances, is_edge = all_distances(network), linked(len(network.names), network.edges)
    np.fill_diagonal(distances, np.inf)
    hits = np.take_along_axis(is_edge, distances.argsort(axis=1), axis=1)
    precisions = hits.cumsum(axis=1) / np.arange(1, len(hits) + 1)
    return ((precisions * hits).sum(axis=1) / hits.sum(axis=1)).mean()


def held_out_auc(network, lines):
    """Against all pairs that are no edge. An edge with an end that the map lacks is left out."""
    numbers = {name: node for node, name in enumerate(network.names)}
    held = np.array(
        [[numbers[name] for name in pair] for pair in map(str.split, lines) if set(pair) <= set(numbers)]
    )
    distances = all_distances(network)
    others = np.sort(distances[np.triu(~linked(len(numbers), np.vstack([network.edges, held])), 1)])
    return 1 - others.searchsorted(distances[tuple(held.T)], "right").mean() / len(others)


def radius_correlation(found, truth):
    true_r = dict(zip(truth.names, truth.r, strict=True))
    return np.corrcoef(found.r, [true_r[name] for name in found.names])[0, 1]


def published(corpus, folder):
    for name, real in REAL.items():
        (coordinates, edges), output = real.paths(corpus), folder / "found.csv"
        limit = {"openflights": 60, "mammals": None}.get(name, 15)
        yield Figure(f"improve, {name}", command("improve", coordinates, edges, "-o", output), "s", limit)
        found = brute_likelihood(read_network(output, edges))
        gain = 100 * (found - real.published) / (real.climbed - real.published)
        yield Figure(f"  to {found:,.1f}: its gain over that of plain climbing", gain, "%", 90, least=True)
        yield Figure(f"embed, {name}", command("embed", edges, "-o", output), "s", EMBED_SECONDS[name])
        found = brute_likelihood(read_network(output, edges))
        yield Figure(
            f"  to {found:,.1f}: its lead over the published", found - real.published, "", 0, least=True
        )


def unseen(networks):
    for name, target in HELD_OUT.items():
        found = embed(read_network(networks / f"embedding/{name}-train.edges"))
        auc = held_out_auc(found, (networks / f"embedding/{name}-held.edges").read_text().splitlines())
        yield Figure(f"embed, {name}: AUC of the held-out edges", 100 * auc, "%", 100 * target, least=True)
    truth = read_network(networks / "embedding/generated-truth.csv")
    yield Figure("  correlation with the true radii", radius_correlation(found, truth), "", 0.85, least=True)
    for name, reached in PROTOTYPE.items():
        found = improve(embed(read_network(networks / name)))
        yield Figure(f"embed and improve, {name}", brute_likelihood(found), "", 1.05 * reached, least=True)
        yield Figure("  mAP", 100 * brute_map(found), "%", 98 if "tree" in name else None, least=True)


def generated(folder, count):
    command("generate", "-n", str(count), "--degree", "10", "--seed", "1", "-o", folder / "graph")
    arguments = "embed", folder / "graph.edges", "-o", folder / "found.csv"
    if count == 1_000:
        cold = command(*arguments, NUMBA_CACHE_DIR=str(folder / "cache"))
        yield Figure("embed, 1,000 generated nodes, with nothing compiled yet", cold, "s", 15)
        command(*arguments)
    yield Figure(
        f"embed, {count:,} generated nodes", command(*arguments), "s", 10.6 if count == 1_000 else None
    )
    found, truth = read_network(folder / "found.csv"), read_network(folder / "graph.csv")
    yield Figure("  correlation with the true radii", radius_correlation(found, truth), "", 0.85, least=True)


def figures():
    with tempfile.TemporaryDirectory() as name:
        for count in (1_000, 20_000):
            yield from generated(Path(name), count)
        if not (corpus := os.environ.get("HYPERSCOPE_CORPUS")):
            print("  The real networks were left out: HYPERSCOPE_CORPUS does not name their folder.")
            return
        yield from unseen(Path(corpus, "networks"))
        yield from published(Path(corpus), Path(name))
