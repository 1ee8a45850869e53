"""The evidence behind a plan, in tables and sentences."""
