"""The top command: it opens the app, or hands over to one of the others."""

import difflib
from importlib import import_module
from typing import Any

import click
from click.shell_completion import CompletionItem

from ledger_tui import __version__
from ledger_tui.cli.arguments import complete_source
from ledger_tui.cli.lone_word import group_alone
from ledger_tui.group import library
from ledger_tui.group.home import expanded
from ledger_tui.group.samples import DEMO, SAMPLES
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.ui.launch import launch

# The commands by the module that has them, which loads only when one is asked for. The help lists
# them under these headings.
_COMMANDS = {
    "Record": {
        "record_commands": "loan pay expense game",
        "edit_commands": "edit delete recurring",
        "undo_commands": "undo redo",
    },
    "Look and settle": {
        "report_commands": "balances entries summary statement history",
        "settle_command": "settle",
        "structure_commands": "explain even",
        "leave_command": "leave",
    },
    "Members and groups": {
        "member_commands": "member",
        "group_commands": "new list group check",
        "root": "open",
    },
    "Files and other machines": {
        "file_commands": "import export",
        "pick_command": "pick",
        "sync_command": "sync",
        "question_commands": "conflicts questions",
    },
}
_MODULE_OF = {
    name: module
    for modules in _COMMANDS.values()
    for module, names in modules.items()
    for name in names.split()
}


def _command_like(word: str) -> str:
    """The command that a mistyped word is closest to, or "" if none is close."""
    if word in _MODULE_OF:
        return ""
    close = difflib.get_close_matches(word.lower(), _MODULE_OF, n=1, cutoff=0.7)
    return close[0] if close else ""


class _Root(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULE_OF)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULE_OF:
            return None
        found = vars(import_module(f"ledger_tui.cli.{_MODULE_OF[cmd_name]}")).values()
        return next(c for c in found if isinstance(c, click.Command) and c.name == cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, modules in _COMMANDS.items():
            found = [self.get_command(ctx, name) for name in " ".join(modules.values()).split()]
            with formatter.section(heading):
                formatter.write_dl(
                    [(f"{c.name:9}", c.get_short_help_str(70)) for c in found if c and not c.hidden]
                )

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """A lone word is a group or a file to open, unless it is a command and no group's name."""
        if args[0] == "help" and not library.find("help"):
            args = [*args[1:2], "--help"]
        elif len(args) == 1 and (args[0] not in _MODULE_OF or group_alone(args)):
            args = ["open", *args]
        elif not ctx.resilient_parsing and (meant := _command_like(args[0])):
            ctx.fail(f"No such command {excerpt(args[0])}. Did you mean `{meant}`?")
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
        launch(sample=sample or (DEMO if demo else None))
    elif demo or sample:
        raise click.UsageError("--demo and --sample take no group or command.")


@click.command("open", short_help="Open a group in the app; the word `open` is optional.")
@click.argument("source", shell_complete=complete_source)
def open_(source: str) -> None:
    """Open a group in the app. Any other readable file is offered for import.

    \b
    Examples:
      ledger-tui trip
      ledger-tui open list    (a group that has a command's name)
    """
    if path := library.find(source):
        launch(path=path)
    elif expanded(source).is_file():
        launch(offer=expanded(source))
    else:
        error, meant = library.not_found(source, "command, group or file"), _command_like(source)
        raise LedgerError(f"{error} The nearest command is `{meant}`.") if meant else error
