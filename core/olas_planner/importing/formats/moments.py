"""Dates and durations in the one form that every format's reader gives them."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?")


def plain_date(moment: datetime) -> date | datetime:
    """Midnight is taken to mean the day."""
    return moment.date() if moment.time() == time() else moment.replace(tzinfo=None)


def iso_date(text: str) -> date | datetime | str:
    """The text itself if it is no date that Python can hold."""
    try:
        return plain_date(datetime.fromisoformat(text))
    except ValueError:
        return text


def iso_duration(text: str) -> time | timedelta | str:
    """A time of day if under 24 hours, as in ``PT10H30M00S``."""
    found = _DURATION.fullmatch(text)
    if not found:
        return text
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    span = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if found[1]:
        return -span
    return span if span.days else (datetime.min + span).time()
