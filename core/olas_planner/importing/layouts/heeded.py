"""The user's columns that are acted on, though they stand for none of ours."""

from olas_planner.importing.tables.layout import Layout


def columns_heeded(layout: Layout) -> dict[int, str]:
    """What each is read as."""
    return {}
