import networkx as nx
import numpy as np
import pytest

from hyperscope.core import Dhrg, InputError, Template, TemplateCounter, embed, grid, read_network


def graph(seed):
    return Dhrg.tuned(grid("G710"), 50, 4).sample(seed).edges.tolist()


def matches(seed):
    counter = TemplateCounter(grid("G710"), Template({"x": "a", "y": "a"}, ["xy"]), 3, fill="a")
    return counter.sample(n=5, seed=seed)


def embedding(seed):
    return embed(read_network(nx.karate_club_graph()), seed=seed).theta.tolist()


@pytest.mark.parametrize("draw", [graph, matches, pytest.param(embedding, marks=pytest.mark.slow)])
def test_every_function_takes_the_same_seeds(draw):
    assert draw(3) == draw(np.int32(3)) == draw(-3) != draw(4)
    assert draw(np.random.default_rng(1)) == draw(np.random.default_rng(1)) != draw(None)
    with pytest.raises(InputError, match="The seed must be a whole number"):
        draw("3")
