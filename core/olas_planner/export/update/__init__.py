"""Writing into the user's own workbook, and leaving all else in it as it is."""
