"""The shared folder: files that are not whole, a folder that is not there, git, and kills."""

import gzip
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from ledger_tui.group import Group, joining, library
from ledger_tui.group.edits.copy_edits import MovedError
from ledger_tui.group.home import set_preference
from ledger_tui.model.errors import LedgerError, OfflineError
from ledger_tui.model.wording.sync_words import arrivals
from ledger_tui.workflows import opening
from tests.ledger import COMMAND, balances, bring_in, contents, edit, lend, many_loans
from tests.systems import posix_modes


def sent(group, folder):
    """Send the group's new changes, and return the file that holds them."""
    before = set(folder.iterdir())
    group.copies.send()
    (file,) = set(folder.iterdir()) - before
    return file


def rewritten(change):
    def spoil(data):
        lines = [json.loads(line) for line in gzip.decompress(data).splitlines()]
        change(lines)
        return gzip.compress("".join(json.dumps(line) + "\n" for line in lines).encode())

    return spoil


def last_entry(index, value):
    return rewritten(lambda lines: lines[-1][1].__setitem__(index, value(lines[-1][1][index])))


def extra(key, value):
    return rewritten(lambda lines: lines.append([key, json.dumps(value), False, [], 1]))


SPOILED = {
    "empty": (lambda data: b"", "not fully arrived"),
    "cut": (lambda data: data[:-3], "not fully arrived"),
    "flipped": (lambda data: data[:60] + bytes([data[60] ^ 1]) + data[61:], "damaged"),
    "text": (lambda data: b"hello", "damaged"),
    "newer": (rewritten(lambda lines: lines[0].update(version=3)), "newer version"),
    "foreign": (rewritten(lambda lines: lines[0].update(group="abc")), "another group"),
    "unbalanced": (last_entry("parts", lambda parts: parts[:1]), "damaged"),
    "fraction": (
        last_entry("parts", lambda ps: [[m, p + 0.5, s + 0.5, r] for m, p, s, r in ps]),
        "damaged",
    ),
    "huge": (
        last_entry("parts", lambda ps: [[m, p * 10**15, s * 10**15, r] for m, p, s, r in ps]),
        "damaged",
    ),
    "long note": (last_entry("note", lambda _: "x" * 10_001), "damaged"),
    "decimals": (last_entry("decimals", lambda _: 40), "damaged"),
    "link": (extra("member/a/link", "javascript:alert(1)"), "damaged"),
    "negative loan": (
        last_entry("parts", lambda ps: [[m, -p, -s, r] for m, p, s, r in ps]),
        "damaged",
    ),
    "empty name": (extra("member/a/name", " "), "damaged"),
    "clock": (rewritten(lambda lines: lines[1][6].update(step="1")), "damaged"),
    "unknown key": (extra("other/thing", 1), "damaged"),
}


@pytest.mark.parametrize("kind", SPOILED)
def test_an_unsound_file_is_named_skipped_whole_and_tried_again(here, there, folder, kind):
    spoil, words = SPOILED[kind]
    lend(there, "Ana", "Ben", "1")
    lend(there, "Ana", "Ben", "2")
    file = sent(there, folder)
    whole = file.read_bytes()
    file.write_bytes(spoil(whole))
    assert words in here.copies.sync().skipped[file.name]
    assert balances(here) == {}
    file.write_bytes(whole)
    assert not here.copies.sync().skipped and balances(here)["Ana"] == "3.00"


def test_a_change_waits_for_the_one_that_it_builds_on(here, there, folder, tmp_path):
    there.members.add(["Fay"])
    first = sent(there, folder).rename(tmp_path / "late")
    edit(there, lend(there, "Ana", "Fay", "1"), amount="2")
    second = sent(there, folder)
    assert "has not arrived" in here.copies.sync().skipped[second.name]
    first.rename(folder / "renamed on the way.ledger")
    assert len(here.copies.sync().arrived) == 3 and balances(here)["Fay"] == "-2.00"


def test_copies_converge_though_their_loans_together_pass_the_limit(here, there, folder):
    lend(here, "Ana", "Ben", "600000000000")
    lend(there, "Ana", "Ben", "500000000000")
    there.copies.send()
    assert not here.copies.sync().skipped and balances(here)["Ana"] == "1100000000000.00"
    with Group.open(joining.join("third", folder)[0]) as third:
        with pytest.raises(LedgerError, match="limit"):
            lend(third, "Ana", "Cai", "1")
        lend(third, "Ben", "Ana", "1")


def test_a_file_that_would_pass_a_limit_is_refused_and_the_others_are_not(
    here, there, folder, monkeypatch
):
    there.members.add(["Fay"])
    large = sent(there, folder)
    lend(there, "Cai", "Dan", "1")
    there.copies.send()
    monkeypatch.setattr("ledger_tui.group.journal.MAX_MEMBERS", 5)
    assert "at most 5" in here.copies.sync().skipped[large.name]
    assert balances(here)["Cai"] == "1.00"


def test_a_merge_into_nobody_is_skipped_by_name(here, there, folder):
    lend(there, "Ana", "Ben", "1")
    file, ana = sent(there, folder), here.standing.member_named("Ana").id
    file.write_bytes(extra(f"member/{ana}/merged_into", "nobody")(file.read_bytes()))
    lend(there, "Cai", "Dan", "1")
    there.copies.send()
    assert [*here.copies.sync().skipped] == [file.name]
    assert balances(here) == {"Cai": "1.00", "Dan": "-1.00"}


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="A pipe stands for a file that blocks.")
def test_a_parcel_that_blocks_holds_up_neither_sending_nor_the_others(
    here, there, folder, monkeypatch
):
    monkeypatch.setattr("ledger_tui.group.edits.copy_edits.BRIEF_SECONDS", 0.5)
    lend(there, "Cai", "Dan", "1")
    there.copies.send()
    os.mkfifo(pipe := folder / "0.ledger")
    lend(here, "Ana", "Ben", "1")
    report = here.copies.sync(briefly=True)
    pipe.write_bytes(b"")  # Lets the reader go.
    assert (report.sent, len(report.arrived)) == (1, 1) and "slow" in report.skipped[pipe.name]


@posix_modes
def test_a_read_only_folder_is_read_and_the_report_says_both(here, there, folder):
    lend(there, "Cai", "Dan", "1")
    there.copies.send()
    lend(here, "Ana", "Ben", "1")
    folder.chmod(0o500)
    report = here.copies.sync()
    folder.chmod(0o700)
    assert len(report.arrived) == 1 and "read-only" in str(report.unsent)


def test_a_copied_file_sends_nothing_until_it_is_synced_and_a_renamed_one_goes_on(here, there):
    with Group.open(Path(shutil.copy(here.path, "scratch.sqlite"))) as scratch:
        lend(scratch, "Cai", "Dan", "999")
        assert isinstance(opening.catch_up(scratch).unread, MovedError)
        assert (scratch.copies.send(), there.copies.sync().arrived) == (0, ())
        assert scratch.copies.sync().sent == 1
    there.close()
    with Group.open(library.rename(there.path, "moved")) as renamed:
        assert len(opening.catch_up(renamed).report.arrived) == 1


def test_deletions_are_named_among_other_changes_and_new_until_looked_at(here, there):
    set_preference("name", "Ben")
    loan = lend(there, "Ana", "Ben", "7")
    there.entries.delete(loan)
    for amount in "12":
        lend(there, "Cai", "Dan", amount)
    there.copies.send()
    set_preference("name", "Ana")
    lend(here, "Ana", "Eve", "1")
    report = here.copies.sync()
    words = arrivals(report.arrived, report.altering)
    assert words == "From Ben: Deleted: Ana lent Ben 7.00 EUR, and 3 other changes"
    assert (here.history.look(), here.history.look()) == (0, 5)


def test_git_is_told_that_parcels_are_not_text(trip, folder):
    folder.mkdir()
    (folder / ".gitattributes").write_bytes(b"*.ledger text")
    for amount in "12":
        lend(trip, "Ana", "Ben", amount)
        trip.copies.sync_through(folder)
    assert (folder / ".gitattributes").read_bytes() == b"*.ledger text\n*.ledger binary\n"


def test_what_the_folder_loses_is_sent_again_and_no_file_is_ever_changed(here, there, folder):
    lend(here, "Ana", "Ben", "1")
    sent(here, folder).write_bytes(b"ruined")
    before = {file: file.read_bytes() for file in folder.iterdir()}
    assert (here.copies.sync().sent, here.copies.sync().sent) == (1, 0)
    there.copies.sync()
    assert balances(there)["Ana"] == "1.00"
    assert {file: file.read_bytes() for file in before} == before


def test_a_missing_folder_is_not_made_again_and_work_goes_on(here, folder, tmp_path):
    folder.rename(tmp_path / "unplugged")
    lend(here, "Ana", "Ben", "1")
    for attempt in (here.copies.sync, here.copies.send):
        with pytest.raises(OfflineError):
            attempt()
    (tmp_path / "unplugged").rename(folder)
    assert here.copies.sync().sent == 1


def test_joining_needs_the_first_file_and_a_name_among_several(here, folder, tmp_path, home):
    with Group.open(library.publish(library.new_group(str(tmp_path / "club.sqlite")))) as club:
        assert "another group" in next(iter(club.copies.sync_through(folder).skipped.values()))
    with pytest.raises(LedgerError, match="Use the name of the one to join"):
        joining.join("other", folder)
    lend(here, "Ana", "Ben", "1")
    (tmp_path / "partial").mkdir()
    shutil.copy(sent(here, folder), tmp_path / "partial")
    with pytest.raises(LedgerError, match="first file is not there yet"):
        joining.join("other", tmp_path / "partial")
    assert library.group_files() == [here.path] and joining.join("club", folder)


def test_a_namesake_that_was_created_apart_is_not_shared_into_the_folder(here, folder, tmp_path):
    before = set(folder.iterdir())
    with Group.open(library.publish(library.new_group(str(tmp_path / "Trip.sqlite")))) as other:
        with pytest.raises(LedgerError, match="To join it"):
            joining.meet(other, folder)
        assert (set(folder.iterdir()), other.copies.folder) == (before, None)


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_two_clones_of_a_git_repository_never_conflict(trip, tmp_path):
    def git(where, *words):
        settings = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
        subprocess.run(["git", *settings, *words], cwd=where, check=True, capture_output=True)

    def exchange(clone):
        git(clone, "add", ".")
        git(clone, "commit", "--allow-empty", "-m", "ledger")
        git(clone, "pull", "--no-rebase", "--no-edit")
        git(clone, "push")

    origin, one, two = (tmp_path / name for name in ("origin", "one", "two"))
    git(tmp_path, "init", "--bare", "-b", "main", origin)
    git(tmp_path, "init", "-b", "main", one)
    git(one, "commit", "--allow-empty", "-m", "start")
    git(one, "remote", "add", "origin", origin)
    git(one, "push", "-u", "origin", "main")
    loan = lend(trip, "Ana", "Ben", "1")
    trip.copies.sync_through(one)
    exchange(one)
    git(tmp_path, "clone", origin, two)
    with Group.open(joining.join("second", two)[0]) as second:
        for amount, group in (("2", trip), ("3", second)):
            edit(group, loan, amount=amount)
            lend(group, "Cai", "Dan", amount)
            group.copies.sync()
        for clone in (one, two, one):
            exchange(clone)
        assert [len(group.copies.sync().arrived) for group in (trip, second)] == [2, 2]
        assert contents(trip) == contents(second) and len(trip.records.conflicts()) == 1


@pytest.mark.parametrize("victim", ["sender", "receiver"])
def test_a_kill_in_mid_sync_loses_nothing_and_repeats_nothing(
    here, there, folder, tmp_path, victim
):
    bring_in(here, many_loans(tmp_path / "loans.csv", 3000))
    if victim == "receiver":
        here.copies.send()
    group = here if victim == "sender" else there
    journal = group.path.with_name(f"{group.path.name}-journal")
    with subprocess.Popen([*COMMAND, "sync", group.path], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not (journal.exists() or any(folder.glob(".*.tmp"))):
            pass
        process.kill()
    there.refresh()
    assert there.standing.entry_count in (0, 3000)
    for each in (here, there):
        each.copies.sync()
    assert there.standing.entry_count == 3000 and balances(there) == balances(here)
