"""Periods as dates."""
