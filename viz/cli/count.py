"""`hyperscope count`: from a colouring in a file to a table of counts."""

import csv
import io
import json
import math
import sys
from fractions import Fraction
from pathlib import Path

import click

from hyperscope.core import InputError, Template, TemplateCounter, grid
from hyperscope.core.errors import quoted
from hyperscope.core.files.coloring import ColoringFile, read_coloring
from hyperscope.core.files.text import read_bytes
from hyperscope.core.vertex import short_address
from hyperscope.viz.cli.terminal import aligned
from hyperscope.viz.template_text import SHAPES, read_template


@click.command()
@click.argument("name", metavar="GRID")
@click.argument("path", metavar="[FILE]", required=False, type=click.Path(path_type=Path))
@click.option("--template", "shape", default="pair", help=f"{', '.join(SHAPES)}, or edges such as x-y,y-z.")
@click.option("--colors", help="One colour for all of its vertices, or one for each, such as red,red,blue.")
@click.option("--radius", type=int, help="The radius of the ball. By default, that of the file.")
@click.option("--fill", metavar="COLOR", help="Start with all of the ball in this colour.")
@click.option("--depths", is_flag=True, help="Count by the ring of each vertex too.")
@click.option("--distinct", is_flag=True, help="Count only the maps to different vertices.")
@click.option("--json", "form", flag_value="json", help="Print one JSON object.")
@click.option("--csv", "form", flag_value="csv", help="Print CSV.")
def count(
    name: str,
    path: Path | None,
    shape: str,
    colors: str | None,
    radius: int | None,
    fill: str | None,
    depths: bool,
    distinct: bool,
    form: str | None,
) -> None:
    """Count a template by the distances along its edges.

    Each line of FILE has a vertex, a colour and perhaps a weight, such as 7:12,red,0.5.
    """
    coloring = _coloring(name, path, fill.strip().casefold() if fill else fill)
    template = _template(shape, colors, coloring)
    furthest = max((entry.vertex for entry in coloring.entries), default=coloring.grid.root)
    if radius is not None and furthest.ring > radius >= 0:
        raise InputError(
            f"Vertex {short_address(furthest)} is outside the ball of radius {radius}. "
            f"Give --radius {furthest.ring} or more."
        )
    if radius is None:
        radius = coloring.radius
    if radius is None and coloring.fill:
        raise InputError("A fill needs to know the ball. Give its --radius.")
    if radius is None:
        radius = furthest.ring
    fill = coloring.fill if coloring.fill in template.colors.values() else None
    counter = TemplateCounter(coloring.grid, template, radius, depths, fill, distinct=distinct)
    used = [e for e in coloring.entries if e.color in template.colors.values() and e.vertex.ring <= radius]
    real = any(isinstance(entry.weight, float) for entry in used)
    counter.change(((color, vertex, Fraction(weight)) for color, vertex, weight in used), real)
    if unused := [color for color in _colors(coloring) if color not in template.colors.values()]:
        click.echo(
            f"The template does not have these colours, so they were left out: {_listed(unused)}", err=True
        )
    if furthest.ring > radius:
        click.echo(f"The paint outside the file's own radius of {radius} was left out.", err=True)
    columns = [f"d({a},{b})" for a, b in template.edges]
    if depths:
        columns += [f"ring({a})" for a in template.colors]
    rows = [[*key, value] for key, value in counter.table().items()]
    if any(isinstance(row[-1], float) and math.isinf(row[-1]) for row in rows):
        raise InputError("Some counts are too large for a float. Scale the weights down, or use whole ones.")
    sys.set_int_max_str_digits(0)  # exact counts can be longer than Python writes by default
    click.echo(_written(form, [*columns, "count"], rows, {"grid": coloring.grid.name, "radius": radius}))


def _coloring(name: str, path: Path | None, fill: str | None) -> ColoringFile:
    chosen = grid(name)
    if path is None and not fill:
        raise InputError("There is nothing to count. Name a FILE with a colouring, or --fill the ball.")
    coloring = read_coloring(read_bytes(path), chosen) if path else ColoringFile(chosen, None, None, [])
    if coloring.grid.name != chosen.name:
        raise InputError(
            f"The file is a colouring of {coloring.grid.name}, not {chosen.name}. Name that grid."
        )
    if fill and coloring.fill not in (None, fill):
        raise InputError(f"The file fills the ball with {quoted(coloring.fill)} already. Leave out --fill.")
    return coloring._replace(fill=coloring.fill or fill)


def _colors(coloring: ColoringFile) -> list[str]:
    return list(dict.fromkeys(filter(None, [coloring.fill, *(entry.color for entry in coloring.entries)])))


def _listed(colors: list[str]) -> str:
    first = ", ".join(map(quoted, colors[:10]))
    return f"{first}, …" if len(colors) > 10 else first


def _template(shape: str, colors: str | None, coloring: ColoringFile) -> Template:
    known = _colors(coloring)
    listed = _listed(known)
    if colors is None and len(known) > 1:
        raise InputError(
            f"The colouring has the colours {listed}. Say which the template has, with --colors."
        )
    wanted = known if colors is None else [color.strip().casefold() for color in colors.split(",")]
    for color in wanted:
        if color not in known:
            raise InputError(f"No vertex has the colour {quoted(color)}. The colouring has {listed}.")
    return read_template(shape, wanted)


def _written(form: str | None, columns: list[str], rows: list[list[float]], facts: dict[str, object]) -> str:
    if form == "json":
        return json.dumps(facts | {"columns": columns, "rows": rows})
    cells = [columns, *([str(number) for number in row] for row in rows)]
    if form == "csv":
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(cells)
        return text.getvalue().rstrip()
    return "\n".join(aligned(cells))
