import os
import subprocess
import sys
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import pytest

from olas_core.watch import Cancelled
from olas_planner.base.faults import Fault
from olas_planner.export.recovery import RecoveryCopy, orphaned_copy
from olas_planner.export.snapshot import read_snapshot, snapshot_lines
from olas_planner.workbook.document import BadCell, InputTable, OtherSheet, Row
from olas_planner.workbook.sheets import DEMAND
from tests.planner.export.documents import document_with

VALUES = (date(2027, 1, 2), 0.1 + 0.2, "é\n\ud800", BadCell("#N/A", "Bad.", "Mend."), None)
DOCUMENT = replace(
    document_with().with_table(InputTable(DEMAND, (Row(VALUES),) * 1500, ("day", "end"))),
    files=("parts.csv",),
    other_sheets=(OtherSheet("Notes", ((datetime(2027, 1, 2, 3, 4), None),)),),
    notes=(Fault("Odd.", "Look.", file="parts.csv", severity="warning"),),
)
ANOTHER_WINDOW = """
import os
from olas_planner.export.recovery import RecoveryCopy
from tests.planner.export.documents import document_with
copy = RecoveryCopy()
copy.keep(document_with(), None)
print("kept", flush=True)
input()
os._exit(1)
"""


def test_a_snapshot_holds_the_whole_document():
    assert read_snapshot(snapshot_lines(DOCUMENT)) == DOCUMENT


def test_a_snapshot_that_is_cut_short_or_garbled_is_refused():
    lines = list(snapshot_lines(DOCUMENT))
    for damaged in (*(lines[:count] for count in range(len(lines))), lines[2:], ["3"], ["{"]):
        with pytest.raises(ValueError, match=r"."):
            read_snapshot(damaged)


def test_a_copy_is_offered_only_once_its_window_has_died():
    with subprocess.Popen(
        [sys.executable, "-c", ANOTHER_WINDOW],
        cwd=Path(__file__).parents[3],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as window:
        assert window.stdout.readline() == "kept\n"
        assert orphaned_copy() is None
        window.communicate("\n")
    orphan = orphaned_copy()
    assert orphan.read() == (document_with(), None)
    assert orphaned_copy() is None, "the window that is asking about it holds it"
    orphan.discard()
    assert not list(orphan.file.parent.iterdir())


def test_a_cancelled_write_leaves_the_last_copy():
    copy, calls = RecoveryCopy(), iter(range(3))

    def cancel(*_):
        if next(calls) == 2:
            raise Cancelled

    copy.keep(document_with(), None)
    with pytest.raises(Cancelled):
        copy.keep(DOCUMENT, None, cancel)
    assert copy.read()[0] == document_with()
    copy.discard()


def test_recovered_work_does_not_aim_at_a_file_saved_since(tmp_path):
    path, copy = tmp_path / "data.xlsx", RecoveryCopy()
    path.touch()
    copy.keep(DOCUMENT, path)
    assert (copy.describe()[0], copy.read()[1]) == ("data.xlsx", path)
    os.utime(path, (0, copy.file.stat().st_mtime + 60))
    assert copy.read()[1] is None
    copy.discard()
