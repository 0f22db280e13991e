import pytest

from ledger_tui.group import Group, joining


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "shared"


@pytest.fixture
def here(trip, folder):
    trip.copies.sync_through(folder)
    return trip


@pytest.fixture
def there(here, folder, tmp_path):
    """A second copy of `here`, on the same folder."""
    with Group.open(joining.join(str(tmp_path / "there.sqlite"), folder)[0]) as group:
        yield group
