"""Saving, exporting and recovering the open document."""
