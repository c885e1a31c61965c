"""The command that builds the static site."""

import shlex
import sys
from pathlib import Path
from typing import Any

import click

from hyperscope.core.limits import check_network_size, resource_limits
from hyperscope.viz.cli.serve import dashboard_contents, opened_network, tried_lessons


@click.command()
@dashboard_contents
@click.option(
    "-o",
    "--output",
    metavar="FOLDER",
    required=True,
    type=click.Path(path_type=Path),
    help="Where to write it.",
)
def site(files: tuple[Path, ...], folder: Path | None, output: Path, **options: Any) -> None:
    """Write the dashboard as plain files for any web host. The files of a network are built in."""
    from hyperscope.viz.lessons.lesson import read_lessons
    from hyperscope.viz.records import restorable
    from hyperscope.viz.site.build import site_files  # the other commands need not wait for Panel
    from hyperscope.viz.site.contents import LIMITS
    from hyperscope.viz.site.folder import check_folder, write_site

    network = opened_network(files, options)
    before = resource_limits.set(LIMITS)
    try:
        if network:
            check_network_size(len(network.network.names), len(network.network.edges))
            restorable(network)
        if folder:
            tried_lessons(folder)
    finally:
        resource_limits.reset(before)
    check_folder(output, ["index.html"])
    write_site(output, site_files(folder, network, click.echo))
    click.echo(f"The site is in {output}. Put that folder on any web host, or try it here with:")
    python = "python" if sys.platform == "win32" else "python3"
    click.echo(f"  {python} -m http.server --bind 127.0.0.1 --directory {shlex.quote(str(output))}")
    if folder:
        click.echo(f"It holds your lessons: {', '.join(read_lessons(folder))}.")
    else:
        click.echo("It holds the built-in lessons only. Add your own with --lessons FOLDER.")
    if network:
        click.echo(f"It holds all of {network.title}: every name, link, place and column.")
