"""From one cell to a number, date, share or text."""
