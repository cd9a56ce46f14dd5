"""Machines, their samples and their usage."""

from datetime import datetime, timedelta

from oracle.generator.draft import HOUR, MINUTE, NAMES
from oracle.generator.sites import WITH_MACHINES

# Taken in turn, so that a few machines meet each fallback for idle power and for estimates.
RATING_FAULTS = [
    {},
    {"idle_watts": None},
    {"busy_watts": None},
    {"idle_watts": None, "busy_watts": None},
    {"gcu_capacity": 0},
    {"idle_watts": None, "busy_watts": 0},
    {"idle_watts": 0, "gcu_capacity": None},
    {},
    {"idle_watts": 800},
    {"idle_watts": None, "busy_watts": None, "gcu_capacity": None},
    {},
]
OWNERS = [
    "vm",
    None,
    "ads-prod",
    "green",
    None,
    "table",
    "O'Brien",
    None,
    "ring-a",
    None,
    "vm-agents",
    None,
    None,
]
INVALID_WATTS = [None, "NaN", "inf", "-inf", -5]


def add(draft, machines):
    for index in range(machines):
        machine_id = f"{index // 2:03}" if index % 2 else str(index // 2) + "x" * (index >= 200)
        rows = _register(draft, machine_id, index)
        # Some sensors give nothing for a whole day.
        dead_day = draft.choice(draft.hours).date() if index % 3 == 0 else None
        for run in draft.runs:
            for hour in run:
                row = _row_at(rows, hour)
                if row and hour.date() != dead_day:
                    _samples(draft, row, hour)
                # Usage goes on before and after the machine is known.
                for user in draft.sample(NAMES, draft.choice([0, 0, 1, 2, 3, 4])):
                    _usage(draft, machine_id, user, *draft.span(hour, run[-1] + HOUR))
        if _row_at(rows, draft.blackout_hour):
            draft.add("machine_power", machine_id=machine_id, sampled_at=draft.blackout_hour, watts=0)
        if index % 6 == 0:
            _usage(draft, machine_id, draft.choice(NAMES), draft.runs[-1][0] + 7 * MINUTE, None)
    for hour in draft.runs[0]:
        _usage(draft, "ghost", "table", hour, hour + HOUR)


def _register(draft, machine_id, index):
    early, late = sorted(draft.sample(draft.hours[1:-1], 2))
    part = 20 * MINUTE
    periods = {
        1: [(None, early), (early, None)],
        3: [(early + part, None)],
        4: [(datetime(2023, 3, 1), late + part), (late + part, None)],
        6: [(None, early + part), (late + part, late + 2 * part), (late + 2 * part, None)],
        8: [(None, late + part)],
    }.get(index % 10, [(None, None)])
    rows = [
        {
            "machine_id": machine_id,
            "valid_from": start,
            "valid_to": end,
            "cluster_id": WITH_MACHINES[(index + move) % len(WITH_MACHINES)],
            "owner_id": OWNERS[(index + move) % len(OWNERS)],
            "idle_watts": draft.amount(250, low=60),
            "busy_watts": draft.randint(300, 700),
            "gcu_capacity": draft.choice([16, 32]),
            "always_on": ["true", "false", None, "true", None, None, None][(index + move) % 7],
            **RATING_FAULTS[index % len(RATING_FAULTS)],
        }
        for move, (start, end) in enumerate(periods)
    ]
    draft.tables["machines"] += rows
    return rows


def _row_at(rows, hour):
    for row in rows:
        if (row["valid_from"] or hour) < hour + HOUR and (row["valid_to"] or datetime.max) > hour:
            return row
    return None


def _samples(draft, machine, hour):
    seconds = draft.choice(
        [
            [],
            [0],
            [1800],
            [0, 1200, 2400],
            [300, 900, 3599],
            [60, 75, 90, 119],
            [600, 600.25, 600.5, 3599.999999],
        ]
    )
    limit = 3 * (machine["busy_watts"] or 500)
    kind = draft.choices(["sound", "patchy", "invalid", "zero"], [12, 4, 1, 2])[0]
    for second in seconds:
        watts = {
            "sound": draft.amount(650, low=40),
            "patchy": draft.choice([*INVALID_WATTS, 0, limit, limit + 0.5, *[draft.amount(650)] * 6]),
            "invalid": draft.choice(INVALID_WATTS),
            "zero": 0,
        }[kind]
        sampled_at = hour + timedelta(seconds=second)
        draft.add("machine_power", machine_id=machine["machine_id"], sampled_at=sampled_at, watts=watts)


def _usage(draft, machine_id, user, start, end):
    ids = {"machine_id": machine_id, "user_id": user}
    draft.add_over("machine_usage", ids, start, end, gcu=draft.amount(14, zero=0.15))
