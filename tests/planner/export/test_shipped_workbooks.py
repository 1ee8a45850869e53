from datetime import date
from pathlib import Path

import openpyxl
import pytest

from installer.make_workbooks import make_workbooks
from olas_desktop.bundled import bundled
from olas_planner.base.faults import InputError
from olas_planner.base.seal import read_seal
from olas_planner.importing.load import load_document
from olas_planner.study.build import build_study
from olas_planner.workbook.sheets import RESULTS_MARK, sheets_in

VERSION_1 = Path(__file__).with_name("version-1.xlsx")
"""Written by release 1.0.0. Never regenerate it: later releases must open it as it is."""


def cells_and_rules(path):
    return {
        sheet.title: (
            list(sheet.values),
            {(str(r.sqref), r.formula1, r.prompt) for r in sheet.data_validations.dataValidation},
        )
        for sheet in openpyxl.load_workbook(path)
    }


def test_the_shipped_workbooks_are_current(tmp_path):
    make_workbooks(tmp_path)
    for name in ("example.xlsx", "template.xlsx"):
        is_current = cells_and_rules(tmp_path / name) == cells_and_rules(bundled("resources", name))
        assert is_current, "run python installer/make_workbooks.py"


def test_the_template_has_help_and_drop_downs():
    sheets = cells_and_rules(bundled("resources", "template.xlsx"))
    assert list(sheets) == ["Help", *(sheet.name for sheet in sheets_in(1))]
    assert sheets["Help"][0][0][0].startswith(RESULTS_MARK)
    lists = {formula for _, rules in sheets.values() for _, formula, _ in rules}
    assert {'"day,working day,week"', '"dedicated,pooled"', '"required,excluded"'} <= lists


def test_the_blank_template_asks_for_what_is_missing():
    with pytest.raises(InputError, match="Backlog cost"):
        build_study(load_document([bundled("resources", "template.xlsx")]))


def test_a_filled_in_template_gives_a_problem(tmp_path):
    workbook = openpyxl.load_workbook(bundled("resources", "template.xlsx"))
    for name, value, _ in workbook["Settings"].iter_rows():
        value.value = {"Backlog cost": 9, "Annual holding rate": 0.2}.get(name.value, value.value)
    workbook["Offers"].append(["00417", "Near", None, 4.5, None, 3, 5, 9])
    workbook.save(tmp_path / "filled.xlsx")
    study = build_study(load_document([tmp_path / "filled.xlsx"]))
    assert (study.problem.backlog_cost, study.problem.components[0].name) == (9, "00417")
    assert study.warnings == ()


def test_a_version_1_workbook_opens_whole():
    document = load_document([VERSION_1])
    for sheet in openpyxl.load_workbook(VERSION_1).worksheets[:8]:
        headers, *rows = sheet.values
        table = document.tables[sheet.title]
        read = [tuple(row.values[table.headers.index(h)] for h in headers) for row in table.rows]
        assert rows
        assert read == [tuple(v.date() if isinstance(v, date) else v for v in row) for row in rows]
    assert document.tables["Components"].extra_columns == ("Buyer",)
    assert [(each.name, each.rows) for each in document.other_sheets] == [("Notes", (("=kept",),))]
    parts = build_study(document).problem.components
    assert [(part.name, len(part.offers)) for part in parts] == [("00417", 2), ("=A-12", 1)]
    assert read_seal(VERSION_1).purpose == "inputs"
