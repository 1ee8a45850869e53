"""Excel's own formats."""
