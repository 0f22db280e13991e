from ledger_tui.group import Group, library
from tests.cli.shell import answer, run

NEW = "new g --currency EUR --member Ana --member Ben --member Cai"


def me(name="g"):
    with Group.open(library.require(name)) as group:
        return group.me and group.me.name


def test_me_follows_a_rename_and_a_merge_until_it_is_taken_back():
    run(NEW)
    assert me() is None
    assert "you are Ana" in run("member set g ana --me")
    run("member rename g Ana Anna")
    assert me() == "Anna"
    run("member merge g Anna Ben")
    assert [each["name"] for each in answer("member list g", "members") if "me" in each] == ["Ben"]
    run("member set g Cai --not-me")
    assert me() == "Ben"
    run("member set g Ben --not-me")
    assert me() is None


def test_me_stays_on_this_copy(tmp_path):
    run(NEW)
    run("loan g Ana Ben 5")
    before = run("export g --format json")
    run("member set g Ana --me")
    assert run("export g --format json") == before
    run(f"sync g {tmp_path / 'folder'}")
    run(f"sync other {tmp_path / 'folder'}")
    assert (me("g"), me("other")) == ("Ana", None)
