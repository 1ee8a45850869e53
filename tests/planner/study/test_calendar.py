import random
from dataclasses import replace
from datetime import date, timedelta

import holidays
import pytest

from olas_planner.study.calendar.countries import Country, find_country
from olas_planner.study.calendar.periods import Calendar, Closure

DAY = timedelta(1)
PERIODS = ("day", "working day", "week")


class NaiveCalendar:
    """Walks from day to day."""

    def __init__(self, calendar, supplier):
        self.period = calendar.period
        self.closures = [each for each in calendar.closures if each.supplier in ("", supplier)]
        self.own = [each for each in self.closures if each.supplier]
        self.holidays = holidays.country_holidays(*calendar.country) if calendar.country else ()

    def is_open(self, day):
        weekend = self.period == "working day" and day.weekday() >= 5
        closed = any(first <= day <= last for first, last, _ in self.closures)
        return not (weekend or closed or day in self.holidays)

    def last_open(self, day):
        while not self.is_open(day):
            day -= DAY
        return day

    def release_date(self, due, periods):
        day, left = due, periods * (7 if self.period == "week" else 1)
        while left or not self.counts(day):
            day, left = day - DAY, left - self.counts(day)
        return self.last_open(day)

    def counts(self, day):
        if self.period == "working day":
            return self.is_open(day)
        return not any(first <= day <= last for first, last, _ in self.own)

    def longest_lead_time(self, earliest, due):
        periods = -1
        while self.release_date(due, periods + 1) >= earliest:
            periods += 1
        return None if periods < 0 else periods

    def periods_between(self, start, end):
        days = [start + DAY * (index + 1) for index in range((end - start).days)]
        return len(list(filter(self.counts, days))[:: 7 if self.period == "week" else 1])


@pytest.mark.parametrize("period", PERIODS)
@pytest.mark.parametrize("seed", range(8))
def test_dates_agree_with_a_walk_from_day_to_day(period, seed):
    draw = random.Random(seed)

    def some_day():
        return date(2027, 11, 15) + DAY * draw.randrange(100)

    closures = tuple(
        Closure(first, first + DAY * draw.choice((0, 1, 9)), draw.choice(("", "Acme", "Best")))
        for first in (some_day() for _ in range(seed))
    )
    calendar = Calendar(period, closures, (None, Country("FR"), Country("DE", "BY"))[seed % 3])
    for supplier in ("Acme", "Other"):
        naive = NaiveCalendar(calendar, supplier)
        for _ in range(25):
            end, periods = some_day(), draw.randrange(15)
            start = end - DAY * draw.choice((0, 1, 2, draw.randrange(30)))
            assert calendar.release_date(end, periods, supplier) == naive.release_date(end, periods)
            assert calendar.periods_between(start, end, supplier) == naive.periods_between(
                start, end
            )
            assert calendar.longest_lead_time(start, end, supplier) == naive.longest_lead_time(
                start, end
            )


@pytest.mark.parametrize(
    ("period", "periods", "release"),
    [
        ("day", 1, date(2027, 5, 9)),  # In days, a Sunday is open.
        ("day", 4, date(2027, 5, 5)),  # The 6th is Ascension Day.
        ("working day", 0, date(2027, 5, 10)),
        ("working day", 1, date(2027, 5, 7)),
        ("working day", 4, date(2027, 5, 3)),
        ("week", 4, date(2027, 4, 12)),
    ],
)
def test_release_dates_for_a_monday_in_france(period, periods, release):
    calendar = Calendar(period, country=Country("FR"))
    assert calendar.release_date(date(2027, 5, 10), periods) == release


def test_parts_due_on_a_sunday_must_come_on_the_friday():
    assert Calendar("working day").release_date(date(2027, 5, 16), 1) == date(2027, 5, 13)


def test_a_closure_holds_for_its_supplier_alone_in_any_letter_case():
    calendar = Calendar("day", (Closure(date(2027, 8, 2), date(2027, 8, 13), "ACME"),))
    assert calendar.release_date(date(2027, 8, 20), 10, "Acme") == date(2027, 7, 29)
    as_in_format_1 = replace(calendar, closures_stretch=False)
    assert as_in_format_1.release_date(date(2027, 8, 20), 10, "Acme") == date(2027, 8, 1)
    assert calendar.release_date(date(2027, 8, 20), 10, "Best") == date(2027, 8, 10)


@pytest.mark.parametrize(
    ("text", "country"),
    [
        ("DE", Country("DE")),
        ("fra", Country("FR")),
        ("United States", Country("US")),
        ("UK", Country("GB")),
        ("Österreich", Country("AT")),
        ("de-by", Country("DE", "BY")),
        ("Germany (Bayern)", Country("DE", "BY")),
        ("US-CA", Country("US", "CA")),
    ],
)
def test_countries_by_code_or_name(text, country):
    assert find_country(text) == country


@pytest.mark.parametrize(
    ("text", "remedy"),
    [("Germny", "Did you mean DE"), ("DE-XX", "DE-BY"), ("Atlantis", "list the holidays")],
)
def test_an_unknown_country_gets_a_remedy(text, remedy):
    with pytest.raises(ValueError, match=remedy):
        find_country(text)
