"""The commands that describe a grid and measure a distance on it."""

import json

import click

from hyperscope.core import grid
from hyperscope.core.errors import abbreviate
from hyperscope.core.grids.planar import PlanarGrid
from hyperscope.viz.cli.terminal import json_option

_RINGS_SHOWN = 12


@click.command()
@click.argument("name", metavar="GRID")
@json_option
def info(name: str, as_json: bool) -> None:
    """Show a grid's types, rules, ring sizes, growth and tree-likeness."""
    g = grid(name)
    rings = g.rings if isinstance(g, PlanarGrid) else None
    words, sizes = (
        rings.rule.words if rings else None,
        [g.ring_size(ring) for ring in range(_RINGS_SHOWN + 1)],
    )
    if as_json:
        facts = {"name": g.name, "types": words and len(words), "rules": words, "ring_sizes": sizes}
        click.echo(json.dumps(facts | {"growth": g.growth, "tree_likeness": g.tree_likeness}))
        return
    click.echo(f"{g.name}: {g.summary}")
    click.echo(f"growth         {g.growth:.8g}")
    click.echo(f"tree-likeness  {'none' if g.tree_likeness is None else g.tree_likeness}")
    click.echo(f"ring sizes     {', '.join(map(abbreviate, sizes))}, …")
    click.echo(f"last ring      {g.last_ring:,}")
    if rings:
        click.echo(
            f"types          {len(rings.rule.words)}\n\ntype  degree  parents  types of its own children"
        )
        for kind, (example, word) in enumerate(zip(rings.rule.examples, rings.rule.words, strict=True)):
            state = rings.states[example]
            click.echo(f"{kind:4}  {state.degree:6}  {state.parents:7}  {' '.join(map(str, word))}")


@click.command(context_settings={"ignore_unknown_options": True})  # so that -1:0 is refused as a vertex
@click.argument("name", metavar="GRID")
@click.argument("v")
@click.argument("w")
@json_option
def distance(name: str, v: str, w: str, as_json: bool) -> None:
    """Show the distance between two vertices, and a shortest path: a canonical one if it can be."""
    path = [str(vertex) for vertex in grid(name).path(v, w)]
    if as_json:
        click.echo(json.dumps({"distance": len(path) - 1, "path": path}))
    else:
        click.echo(f"distance  {len(path) - 1}\npath      {' '.join(path)}")
