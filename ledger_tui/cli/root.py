"""The top command: it opens the app, or hands over to one of the others."""

import gc
import os
import sys
from typing import Any

import click
from click.shell_completion import CompletionItem

from ledger_tui import __version__
from ledger_tui.cli import files, queries, records
from ledger_tui.cli.arguments import complete_source
from ledger_tui.crash import crash_report
from ledger_tui.group import library
from ledger_tui.group.samples import DEMO, SAMPLES
from ledger_tui.model.errors import LedgerError


class _Root(click.Group):
    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """A lone word that is no command is a group or a file to open."""
        if args[0] == "help" and not library.find("help"):
            args = [*args[1:2], "--help"]
        elif len(args) == 1 and args[0] not in self.commands:
            args = ["open", *args]
        return super().resolve_command(ctx, args)

    def shell_complete(self, ctx: click.Context, incomplete: str) -> list[CompletionItem]:
        groups = [] if incomplete.startswith("-") else complete_source(ctx, None, incomplete)
        named = [item for item in groups if item.type == "plain"]
        return [*super().shell_complete(ctx, incomplete), *named]

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except LedgerError as error:
            raise click.ClickException(str(error)) from None


@click.group(
    cls=_Root,
    invoke_without_command=True,
    subcommand_metavar="[GROUP | COMMAND ...]",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.option("--demo", is_flag=True, help="Open a sample group in a scratch copy.")
@click.option("--sample", type=click.Choice(list(SAMPLES)), help="As --demo, for this sample.")
@click.version_option(__version__, message="ledger-tui %(version)s")
@click.pass_context
def cli(ctx: click.Context, demo: bool, sample: str | None) -> None:
    """Keep a group's loans and shared bills, and settle them in the fewest transfers.

    With no command, the app opens on the last group. GROUP is a group's name or the path of its
    .sqlite file; SOURCE is a GROUP or a file from another app, which is only read.

    \b
    Examples:
      ledger-tui --demo
      ledger-tui new trip --currency EUR --member Ana --member Ben
      ledger-tui expense trip 84.50 --by Ana --note dinner
      ledger-tui trip
      ledger-tui settle splitwise-export.csv

    \b
    Completion (zsh_source for zsh):
      eval "$(_LEDGER_TUI_COMPLETE=bash_source ledger-tui)"
    """
    if ctx.invoked_subcommand is None:
        _run_app(sample=sample or (DEMO if demo else None))
    elif demo or sample:
        raise click.UsageError("--demo and --sample take no group or command.")


@cli.command("open", short_help="Open a group in the app; the word `open` is optional.")
@click.argument("source", shell_complete=complete_source)
def open_(source: str) -> None:
    """Open a group in the app. Any other readable file is offered for import.

    \b
    Examples:
      ledger-tui trip
      ledger-tui open settle    (a group that has a command's name)
    """
    if path := library.find(source):
        _run_app(path=path)
    elif library.expanded(source).is_file():
        _run_app(offer=library.expanded(source))
    else:
        raise library.not_found(source, "command, group or file")


def _run_app(**start: Any) -> None:
    from ledger_tui.ui.launch import launch

    launch(**start)


for _module in (records, queries, files):
    for _command in _module.COMMANDS:
        cli.add_command(_command)


def main() -> None:
    # At the usual 700, a large import spends much of its time searching its entries for cycles.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        # A name that the terminal's encoding lacks must not fail a command that already saved.
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    try:
        cli(prog_name="ledger-tui")
    except OSError as error:
        click.echo(f"Error: {error.strerror or 'the output could not be written'}.", err=True)
        os._exit(1)  # A normal exit would try to flush the same output again.
    except Exception as error:
        sys.exit(crash_report(error))
