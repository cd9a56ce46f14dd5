"""Reading expected marts from files, and comparing marts."""

import math
from datetime import date, datetime

from oracle.files import read_fleet
from oracle.marts import GRAINS

KEY_TYPES = {"hour": datetime.fromisoformat, "day": date.fromisoformat, "month": date.fromisoformat}


def read_marts(folder):
    """A case's `expected` folder, in the shape that `expected_marts` gives."""
    return {
        name: {
            tuple(KEY_TYPES.get(part, str)(row[part]) if row[part] else None for part in GRAINS[name]): {
                column: float(text) if text else None
                for column, text in row.items()
                if column not in GRAINS[name]
            }
            for row in rows
        }
        for name, rows in read_fleet(folder).items()
    }


def differences(actual, expected):
    """A line for each figure that differs, in the marts and columns that `expected` has.

    The tolerance is a relative 1e-9 or an absolute 1e-10. An absent row stands for zeros and nulls.
    """
    found = []
    for name, wanted in expected.items():
        got = actual[name]
        columns = next(iter(wanted.values()), None) or next(iter(got.values()), {})
        for key in wanted | got:
            for column in columns:
                values = [rows[key][column] if key in rows else 0 for rows in (got, wanted)]
                if None in values and key in got and key in wanted:
                    same = values[0] is values[1]
                else:
                    same = math.isclose(values[0] or 0, values[1] or 0, rel_tol=1e-9, abs_tol=1e-10)
                if not same:
                    found.append(f"{name} {key} {column}: {values[0]}, expected {values[1]}")
    return found
