"""Running a command line in this process."""

import json
import shlex

from click.testing import CliRunner

from ledger_tui.cli.root import cli


def invoke(line, **options):
    return CliRunner().invoke(cli, shlex.split(line), catch_exceptions=False, **options)


def run(line):
    result = invoke(line)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def answer(line, field="currencies"):
    return json.loads(run(f"{line} --json"))[field]
