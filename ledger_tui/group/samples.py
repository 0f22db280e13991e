"""The sample groups. Each opens as a scratch copy, so trying one changes nothing."""

from pathlib import Path
from typing import NamedTuple

from ledger_tui.group.group import Group
from ledger_tui.group.library import SUFFIX


class Sample(NamedTuple):
    file: str
    title: str
    about: str


SAMPLES = {
    "trip": Sample("alps-trip.json", "Alps trip", "odd cents, two currencies, a couple"),
    "flat": Sample("flat-share.json", "Flat share", "rent that books itself, and weights"),
    "weekend": Sample("lisbon-weekend.csv", "Lisbon weekend", "loans among six friends"),
    "cards": Sample("card-night.csv", "Card nights", "buy-ins, where rounding helps"),
    "leaving": Sample("ways-to-leave.csv", "Ways to leave", "Ana has several ways out"),
    "paper": Sample("paper-example.csv", "Paper example", "five people, two transfers"),
}
DEMO = "trip"


def sample_path(key: str) -> Path:
    package = Path(__file__).parents[1]
    # A wheel carries the samples inside the package; a checkout has them beside it.
    folder = package / "sample_groups"
    return (folder if folder.is_dir() else package.parent / "sample_groups") / SAMPLES[key].file


def copy_sample(key: str, folder: Path) -> Path:
    with Group.blank(folder / f"{SAMPLES[key].title}{SUFFIX}") as group:
        group.imports.carry_out(group.imports.preview_file(sample_path(key)))
        group.save_new()
    return group.path
