"""The command line."""

from typing import Any

import click

from hyperscope.core import InputError
from hyperscope.viz.cli.count import count
from hyperscope.viz.cli.draw import draw
from hyperscope.viz.cli.grids import distance, info
from hyperscope.viz.cli.networks import convert, embed, generate, improve, inspect
from hyperscope.viz.cli.project import project
from hyperscope.viz.cli.serve import serve
from hyperscope.viz.cli.site import site
from hyperscope.viz.cli.terminal import tolerate_any_encoding


class _Commands(click.Group):
    """The group of commands, which starts `serve` by default and reports bad input in one line."""

    def main(self, *args: Any, **options: Any) -> Any:
        """Run the command line, whatever the encoding of the terminal."""
        tolerate_any_encoding()
        return super().main(*args, **options)

    def invoke(self, ctx: click.Context) -> Any:
        """Run a command, and report bad input in one line."""
        try:
            return super().invoke(ctx)
        except (InputError, click.UsageError) as error:
            raise _plain(error) from None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Parse the arguments. With no command, the options are those of `serve`."""
        if not args or (args[0].startswith("-") and args[0] not in ("-h", "--help", "--version")):
            args = ["serve", *args]
        return super().parse_args(ctx, args)


def _plain(error: InputError | click.UsageError) -> click.ClickException:
    """Return an exception that prints one line on standard error, and exits with status 2."""
    message = str(error)
    if isinstance(error, click.UsageError):
        message = (
            f"{error.format_message()} See '{error.ctx.command_path if error.ctx else 'hyperscope'} --help'."
        )
    return _Refusal(message)


class _Refusal(click.ClickException):
    """Bad input, as Click reports it."""

    exit_code = 2


@click.group("hyperscope", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="hyperscope")
def main() -> None:
    """Explore and compute with hyperbolic tilings. With no command, start the dashboard.

    A GRID is a name such as G711, "{5,4}", V8.8.5 or "binary(2)". A vertex is ring:index, such as 7:12.
    """


for _command in (
    serve,
    site,
    info,
    distance,
    count,
    inspect,
    convert,
    project,
    improve,
    embed,
    generate,
    draw,
):
    main.add_command(_command)
