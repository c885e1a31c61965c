"""The commands that describe a grid and measure a distance on it."""

import json

import click

from hyperscope.core import grid
from hyperscope.core.errors import abbreviate
from hyperscope.viz.cli.terminal import aligned, json_option

_RINGS_SHOWN = 12


@click.command()
@click.argument("name", metavar="GRID")
@json_option
def info(name: str, as_json: bool) -> None:
    """Show a grid's types, rules, ring sizes, growth and tree-likeness."""
    g = grid(name)
    rules = g.type_rules
    sizes = [g.ring_size(ring) for ring in range(_RINGS_SHOWN + 1)]
    words = [rule.children for rule in rules] if rules else None
    if as_json:
        facts = {"name": g.name, "types": len(words) if words else None, "rules": words, "ring_sizes": sizes}
        click.echo(json.dumps(facts | {"growth": g.growth, "tree_likeness": g.tree_likeness}))
        return
    click.echo(f"{g.name}: {g.summary}")
    click.echo(f"growth         {'none' if g.growth is None else format(g.growth, '.8g')}")
    click.echo(f"tree-likeness  {'none' if g.tree_likeness is None else g.tree_likeness}")
    click.echo(f"ring sizes     {', '.join(map(abbreviate, sizes))}, …")
    click.echo(f"last ring      {g.last_ring:,}")
    if rules:
        rows = [[kind, rule.degree, rule.parents] for kind, rule in enumerate(rules)]
        lines = aligned([["type", "degree", "parents"], *rows])
        children = ["types of its own children", *(" ".join(map(str, rule.children)) for rule in rules)]
        click.echo(f"types          {len(rules)}\n")
        click.echo("\n".join(f"{line}  {end}" for line, end in zip(lines, children, strict=True)))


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
