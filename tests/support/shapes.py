"""The templates and the grid that most tests of the counter use."""

from hyperscope.core import Template, grid

G710 = grid("G710")


def shape(edges, colors=None):
    names = dict.fromkeys(edges.replace(" ", ""))
    return Template(dict(zip(names, colors or ["red"] * 5, strict=False)), edges.split())


PAIR, PATH, TRIANGLE = shape("xy"), shape("xy yz"), shape("xy yz xz")
