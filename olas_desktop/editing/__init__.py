"""Changing the open document and guarding it against a crash. Nothing here knows Qt."""
