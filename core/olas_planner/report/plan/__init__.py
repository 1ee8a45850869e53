"""The tables and sentences of a plan."""
