"""A buyer's questions answered in sentences and tables, one question to a module."""
