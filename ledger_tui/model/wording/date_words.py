"""Dates as people read them."""

import datetime


def short_date(day: datetime.date) -> str:
    """`21 Dec`, with `'25` after it in other years."""
    year = "" if day.year == datetime.date.today().year else f" '{day:%y}"
    return f"{day.day:2} {day:%b}{year}"


def long_date(day: datetime.date) -> str:
    return f"{day:%a} {day.day} {day:%b} {day.year}"


def full_date(day: datetime.date) -> str:
    """`21 Dec 2026`: for text that is kept, and read in other years."""
    return f"{day.day} {day:%b} {day.year}"
