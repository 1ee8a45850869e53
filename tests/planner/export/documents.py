"""Small documents for the tests of writing and editing."""

from olas_planner.workbook.document import Document, InputTable
from olas_planner.workbook.sheets import OFFERS


def offer(component="A", supplier="Near", price=10.0, **more):
    named = {name.replace("_", " "): value for name, value in more.items()}
    return {"Component": component, "Supplier": supplier, "Price": price, **named}


def document_with(*offers):
    rows = [{"Quoted lead time": 5.0, **each} for each in offers or [offer()]]
    return (
        Document()
        .with_setting("Backlog cost", 50.0)
        .with_setting("Annual holding rate", 0.25)
        .with_table(InputTable(OFFERS).with_rows_added(*rows))
    )


def contents(document):
    """What a save must keep."""
    tables = {
        name: (
            table.extra_columns,
            [r.values for r in table.rows if "Format version" not in r.values],
        )
        for name, table in document.tables.items()
        if table.rows
    }
    return tables, document.other_sheets
