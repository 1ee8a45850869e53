"""How large a file may be. Past a limit it is refused before it can fill the memory."""

MAX_FILE_BYTES = 300_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
"""Of the XML or binary parts inside a zipped workbook."""
MAX_ROWS = 1_048_576
"""Per sheet, as in Excel."""
MAX_COLUMNS = 16_384
MAX_CELLS = 20_000_000
"""Rows times columns, from A1 to the last filled cell, summed over a file's sheets."""
MAX_SHEETS = 1_000
