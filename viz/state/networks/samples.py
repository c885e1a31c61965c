"""Networks that a few words bring back: the samples, and graphs of the random model with their seeds."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from hyperscope.core import Dhrg, InputError, Network, embed, read_network
from hyperscope.core.errors import quoted
from hyperscope.core.grids.names import DEFAULT_GRID, triangulation
from hyperscope.core.limits import check_network_size
from hyperscope.viz.prepared import prepared
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork

_MAX_NODES, _MAX_DEGREE = 100_000, 30


class ModelSettings(NamedTuple):
    """The settings of the random model that a visitor can choose."""

    nodes: int
    degree: float
    exponent: float
    temperature: float
    grid: str = DEFAULT_GRID

    def model(self) -> Dhrg:
        """Return the model tuned to these settings, or refuse one that is too large for the page."""
        if self.nodes > _MAX_NODES or self.degree > _MAX_DEGREE:
            raise InputError(
                f"The page draws up to {_MAX_NODES:,} nodes of mean degree {_MAX_DEGREE}. "
                "Use hyperscope generate for more."
            )
        return Dhrg.tuned(triangulation(self.grid), *self[:4])

    def drawn(self, seed: int) -> LoadedNetwork:
        """Return the random graph of a seed, with the recipe that gives it again."""
        model = self.model()
        check_network_size(self.nodes, int(self.nodes * self.degree / 2))
        note = (
            f"To repeat it: hyperscope generate -n {self.nodes} --degree {self.degree:g} --exponent "
            f"{self.exponent:g} --temperature {self.temperature:g} --grid {self.grid} --seed {seed} -o NAME"
        )
        recipe = ",".join([*(f"{number:g}" for number in self[:4]), str(seed), self.grid])
        loaded = LoadedNetwork.of("Your random graph", replace(model.sample(seed), notes=[note]))
        return replace(loaded, recipe=recipe)


class Sample(NamedTuple):
    """A sample network: its title, and the function that makes it under that title."""

    title: str
    make: Callable[[str], LoadedNetwork]


def _embedded(maker: str, note: str) -> Callable[[str], LoadedNetwork]:
    """Return the function that makes a sample of the graph that NetworkX's function `maker` gives."""

    def graph() -> Network:
        import networkx as nx  # it takes a while to load

        return read_network(getattr(nx, maker)())

    def find_places() -> list[list[float]]:
        found = embed(graph())
        return [np.asarray(each).tolist() for each in (found.r, found.theta)]

    places = prepared(maker, find_places)

    def make(title: str) -> LoadedNetwork:
        r, theta = np.array(places())
        notes = [f"{note}, as NetworkX has it, embedded here."]
        return LoadedNetwork.of(title, replace(graph(), r=r, theta=theta, notes=notes))

    return make


def _random(count: int, temperature: float, title: str) -> LoadedNetwork:
    note = f"A random hyperbolic graph of temperature {temperature:g}. It opened with its true coordinates."
    return LoadedNetwork.of(f"{title} sample", replace(_random_network(count, temperature), notes=[note]))


@cache
def _random_network(count: int, temperature: float) -> Network:
    return ModelSettings(count, 6, 2.5, temperature).model().sample(3)


def _collatz(title: str) -> LoadedNetwork:
    parents: dict[int, int] = {}
    for number in range(3, 3_000, 2):
        while number > 1 and number not in parents:
            even = 3 * number + 1
            parents[number] = even // (even & -even)
            number = parents[number]
    network = read_network([(str(child), str(parent)) for child, parent in parents.items()])
    note = "Each odd number below 3,000 leads to 1, by taking 3n + 1 and halving until that is odd."
    return LoadedNetwork.of(title, replace(network, notes=[note]))


SAMPLES = {
    "random": Sample("Random", partial(_random, 500, 0.3)),
    "large-random": Sample("Large random", partial(_random, 5_000, 0.5)),
    "karate": Sample("Karate club", _embedded("karate_club_graph", "Zachary’s karate club")),
    "miserables": Sample(
        "Les Misérables",
        _embedded("les_miserables_graph", "Knuth’s graph of the characters who meet"),
    ),
    "collatz": Sample("Collatz tree", _collatz),
}


def network_from_recipe(recipe: str) -> LoadedNetwork:
    """Return the sample or the random graph that a link's parameter `network` names."""
    if sample := SAMPLES.get(recipe):
        return replace(sample.make(sample.title), recipe=recipe)
    try:
        nodes, degree, exponent, temperature, seed, name = recipe.split(",", 5)
        settings = ModelSettings(int(nodes), float(degree), float(exponent), float(temperature), name)
        number = int(seed)
    except ValueError:
        raise InputError(
            f"{quoted(recipe)} is no network. Give one of {', '.join(SAMPLES)}, or "
            "nodes,degree,exponent,temperature,seed,grid."
        ) from None
    return settings.drawn(number)
