"""Hours, grouping and shares. Every time is a naive datetime in UTC."""

from collections import defaultdict
from datetime import timedelta
from functools import cache

HOUR = timedelta(hours=1)
UNALLOCATED = "unallocated"
WHOLE_WITHIN = 1e-12
# These describe the IT energy, and stay with it.
RIDING = ("estimated_it_kwh", "it_kwh_margin")
# Facility energy is never below IT energy, and carbon-free energy never above facility energy.
BOUNDED = ("facility_kwh", "carbon_free_kwh")


@cache
def hour_of(moment):
    return moment.replace(minute=0, second=0, microsecond=0)


@cache
def month_of(moment):
    return hour_of(moment).date().replace(day=1) if hasattr(moment, "hour") else moment.replace(day=1)


def overlap(hour, start, end):
    """The part of the hour that lies in [start, end)."""
    return max(0, (min(end, hour + HOUR) - max(start, hour)) / HOUR)


def hours_in(start, end):
    hour = hour_of(start)
    while start < end and hour < end:
        yield hour
        hour += HOUR


def part_in_hour(row, hour):
    """The part of an amount, given for the row's whole period, that falls in the hour."""
    if row.start_at == row.end_at:
        return 1 if hour_of(row.start_at) == hour else 0
    return overlap(hour, row.start_at, row.end_at) / ((row.end_at - row.start_at) / HOUR)


def group(rows, key):
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return groups


def total(pairs):
    """Adds up (key, amount) pairs. A key that never came reads as zero."""
    totals = defaultdict(int)
    for key, amount in pairs:
        totals[key] += amount
    return totals


def shares(weights):
    """Each weight's part of their sum; empty if none is above zero."""
    whole = sum(weights.values())
    return {key: weight / whole for key, weight in weights.items() if weight > 0}


def with_kept_share(provider, passed):
    """Completes what a provider passes on with what it keeps."""
    kept = 1 - sum(passed.values())
    return shares(passed) if kept <= WHOLE_WITHIN else {**passed, provider: kept}


def move(holdings, routes):
    """Sends every (hour, cluster, user) amount along its route, all at once. Without a route it stays."""
    return total(
        ((hour, cluster, receiver), amount * float(share))
        for (hour, cluster, user), amount in holdings.items()
        for receiver, share in (routes(hour, cluster, user) or {user: 1}).items()
    )


def latest(by_year, year):
    """The value of that year, else of the latest earlier one, else None."""
    years = [known for known, value in by_year.items() if known <= year and value is not None]
    return by_year[max(years)] if years else None
