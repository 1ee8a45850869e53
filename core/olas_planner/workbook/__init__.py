"""The workbook format: its sheets, columns and settings, and the document that holds them."""
