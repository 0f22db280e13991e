"""Run the named suites, or all of them."""

import argparse
import os
import platform
from importlib import import_module

SUITES = {
    "small": "Query and InsertArc at 20 members, beside owe and the paper's algorithm",
    "paper": "the paper's two experiments on its 15 tests",
    "large": "the stored groups of 30 to 1,000 members",
    "fresh": "random groups of nine kinds, beside greedy and debts",
    "rounding": "round amounts for groups of 6 to 60 with odd cents",
    "limits": "edits, counting, leaving, deadlines and cancelling, up to 5,000 members",
    "structure": "listing the atomic sets, and laying out the drawing",
    "reading": "reading files",
    "picking": "listing a chat of 100,000 messages",
    "commands": "everyday commands, importing and syncing, by a group's age",
    "questions": "what questions cost, and simulated years of three flatmates",
    "app": "the app",
    "asking": "a filter's total and a past balance among 100,000 entries",
}
"""Each is a module of this package with a `run()` that prints Markdown."""


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=__doc__,
        epilog="\n".join(f"  {name:10}{about}" for name, about in SUITES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("suites", nargs="*", metavar="suite")
    names = parser.parse_args().suites or list(SUITES)
    if unknown := [name for name in names if name not in SUITES]:
        parser.error(f"no suite is called {unknown[0]!r}; choose from {', '.join(SUITES)}")
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"Python {platform.python_version()} on {machine}\n")
    for name in names:
        import_module(f"benchmarks.{name}").run()


if __name__ == "__main__":
    main()
