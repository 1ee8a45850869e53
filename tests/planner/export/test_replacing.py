import errno
import os
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from olas_core.watch import Cancelled
from olas_planner.base.atomic import SaveError
from olas_planner.base.seal import WouldLoseError, check_replaceable, read_seal
from olas_planner.export.results import export_tables
from olas_planner.export.save import save_document
from olas_planner.importing.load import load_document
from tests.planner.export.documents import document_with

not_on_windows = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX files")
CHANGED = document_with().with_setting("Backlog cost", 51.0)


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "data.xlsx"
    save_document(document_with(), path)
    return path


@pytest.fixture
def untouched(saved):
    """The saved file, checked afterwards to be as it was and to have no draft beside it."""
    before = saved.read_bytes()
    yield saved
    assert saved.read_bytes() == before
    assert not list(saved.parent.glob("*.tmp"))


def may_overwrite(path):
    try:
        check_replaceable(path, "inputs")
    except WouldLoseError:
        return False
    return True


def failing(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def test_a_full_disk_loses_nothing(untouched, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(SaveError, match="no room on the disk for data"):
        save_document(CHANGED, untouched)


def test_a_locked_file_loses_nothing(untouched, monkeypatch):
    monkeypatch.setattr(Path, "replace", failing(errno.EACCES))
    with pytest.raises(SaveError, match="open in another program") as caught:
        save_document(CHANGED, untouched)
    assert caught.value.retry


def test_cancelling_loses_nothing(untouched):
    def cancel(_, share):
        if share:
            raise Cancelled

    with pytest.raises(Cancelled):
        save_document(CHANGED, untouched, cancel)


@not_on_windows
@pytest.mark.parametrize("lock", ["~$data.xlsx", ".~lock.data.xlsx#"])
def test_a_spreadsheets_lock_file_counts(untouched, lock):
    untouched.with_name(lock).touch()
    with pytest.raises(SaveError, match="open in another program"):
        save_document(CHANGED, untouched)


def test_a_read_only_file_is_left_alone(untouched):
    untouched.chmod(0o444)
    with pytest.raises(SaveError, match="read-only"):
        save_document(CHANGED, untouched)


def test_a_missing_folder_and_a_folder_are_explained(tmp_path):
    with pytest.raises(SaveError, match="cannot be found"):
        save_document(CHANGED, tmp_path / "gone" / "data.xlsx")
    with pytest.raises(SaveError, match="is a folder"):
        save_document(CHANGED, tmp_path)


@not_on_windows
def test_links_and_permissions_survive(saved):
    saved.chmod(0o640)
    link = saved.with_name("link.xlsx")
    link.symlink_to(saved)
    save_document(CHANGED, link)
    assert link.is_symlink()
    assert saved.stat().st_mode & 0o777 == 0o640
    assert load_document([saved]).setting("Backlog cost") == 51


def test_only_missing_and_untouched_files_may_be_overwritten(saved):
    assert may_overwrite(saved)
    assert may_overwrite(saved.with_name("new.xlsx"))
    assert not may_overwrite(saved.parent)
    # openpyxl keeps the seal's property, as Excel does.
    workbook = openpyxl.load_workbook(saved)
    workbook["Offers"]["D2"] = "=5*2"
    workbook.save(saved)
    assert not may_overwrite(saved)
    for content in (b"Component,Supplier\n", saved.read_bytes()[:500]):
        saved.write_bytes(content)
        assert not may_overwrite(saved)


def test_an_added_part_breaks_the_seal(saved):
    with zipfile.ZipFile(saved, "a") as archive:
        archive.writestr("xl/media/image1.png", b"picture")
    assert not may_overwrite(saved)


def test_data_and_exports_do_not_replace_each_other(saved):
    export = saved.with_name("plan.xlsx")
    export_tables(export, document_with(), [])
    check_replaceable(saved, "inputs", read_seal(saved))
    check_replaceable(export, "results")
    with pytest.raises(WouldLoseError, match="result sheets"):
        check_replaceable(export, "inputs")
    with pytest.raises(WouldLoseError, match="saved data"):
        check_replaceable(saved, "results")


def test_a_save_from_another_window_is_noticed(saved):
    opened = read_seal(saved)
    save_document(CHANGED, saved)
    with pytest.raises(WouldLoseError, match="since you opened it"):
        check_replaceable(saved, "inputs", opened)
