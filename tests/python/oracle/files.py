"""A fleet is the text of its input files: input name to rows, with "" for an empty cell."""

import csv
from pathlib import Path

Fleet = dict[str, list[dict[str, str]]]


def read_fleet(folder) -> Fleet:
    fleet = {}
    for path in sorted(Path(folder).glob("*.csv")):
        with path.open(encoding="utf-8", newline="") as file:
            fleet[path.stem] = list(csv.DictReader(file))
    return fleet


def write_fleet(fleet: Fleet, folder):
    """An input without rows gets no file, and loses the one that it had."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name, rows in fleet.items():
        path = Path(folder) / f"{name}.csv"
        path.unlink(missing_ok=True)
        if rows:
            with path.open("w", encoding="utf-8", newline="") as file:
                header = dict.fromkeys(column for row in rows for column in row)
                writer = csv.DictWriter(file, list(header), lineterminator="\n")
                writer.writeheader()
                writer.writerows(rows)
