"""The workbook format: its parts, cells and looks."""
