"""The demo's fortnight, and the shapes that load and weather take over it."""

import math
from datetime import datetime, timedelta

Row = dict[str, object]
Tables = dict[str, list[Row]]

HOUR = timedelta(hours=1)
DAY = timedelta(days=1)

# One whole week in each month, so that month-on-month change compares like with like.
START = datetime(2025, 5, 25)
JUNE = datetime(2025, 6, 1)
END = datetime(2025, 6, 8)
WEEKS = [(START, JUNE), (JUNE, END)]
DAYS = [START + index * DAY for index in range((END - START) // DAY)]
HOURS = [START + index * HOUR for index in range((END - START) // HOUR)]


def stamp(moment: datetime) -> str:
    return f"{moment.isoformat()}Z"


def interval(start: datetime, end: datetime) -> Row:
    return {"start_at": stamp(start), "end_at": stamp(end)}


def wave(local: datetime, peak_hour: float) -> float:
    """1 at the peak and -1 twelve hours later."""
    return math.cos((local.hour - peak_hour) / 24 * math.tau)


def is_weekend(local: datetime) -> bool:
    return local.weekday() >= 5
