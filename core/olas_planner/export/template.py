"""The blank workbook that a planner fills in."""

from pathlib import Path

from olas_planner.export.save import save_document
from olas_planner.workbook.document import Document, InputTable, Row
from olas_planner.workbook.settings import SETTING_COLUMNS
from olas_planner.workbook.sheets import SETTINGS


def save_template(path: Path) -> None:
    """Raises ``SaveError``."""
    rows = tuple(
        Row((setting.name, setting.choices[0] if setting.choices else None, setting.help))
        for setting in SETTING_COLUMNS
        if setting.since == 1
    )
    settings = InputTable(SETTINGS, rows, extra_columns=("Note",))
    save_document(Document().with_table(settings), path, help_first=True)
