"""Lists of the largest, which stay short however many names there are and still add up."""

from collections.abc import Sequence
from dataclasses import dataclass

from wattshare.database import Row
from wattshare.report.figures import Figures

FIRST_ROWS = 10
MOST_ROWS = 100


@dataclass(frozen=True)
class Ranking:
    noun: str
    amounts: Sequence[str]
    rows: list[Row]
    """Each has a `name` and the amounts, the largest first."""

    @property
    def first(self) -> list[Row]:
        # A row for "1 other" would take the room of the row that it hides.
        return self.rows if len(self.rows) <= FIRST_ROWS + 1 else self.rows[:FIRST_ROWS]

    @property
    def further(self) -> list[Row]:
        return self.rows[len(self.first) : MOST_ROWS]

    def after(self, count: int) -> Row:
        """The sums of all but the first so many rows."""
        rest = self.rows[count:]
        return {"count": len(rest)} | {amount: sum(row[amount] for row in rest) for amount in self.amounts}


def emissions(figures: Figures, noun: str, mart: str, key: str) -> Ranking:
    """Location-based scope 2 as `now` and, if the month before has any rows, `before`."""
    query = f"select {key} as name, sum(location_kgco2e) as amount from narrowed group by 1 order by 1"
    months = {"now": figures.rows(mart, query)}
    if months["now"] and figures.before and (earlier := figures.rows(mart, query, month=figures.before)):
        months["before"] = earlier
    by_name: dict[str | None, Row] = {}
    for amount, rows in months.items():
        for row in rows:
            entry = by_name.setdefault(row["name"], {"name": row["name"], **dict.fromkeys(months, 0.0)})
            entry[amount] = row["amount"]
    return Ranking(noun, list(months), sorted(by_name.values(), key=lambda row: -row["now"]))


def unused_capacity(figures: Figures, key: str) -> Ranking:
    amounts = ["reserved_gcu_hours", "unused_gcu_hours", "unused_it_kwh", "unused_location_kgco2e"]
    sums = ", ".join(f"sum({amount}) as {amount}" for amount in amounts)
    query = f"select {key} as name, {sums} from narrowed group by 1 order by 5 desc, 3 desc, 1"
    return Ranking(
        "team" if key == "user_id" else "cluster", amounts, figures.rows("reserved_capacity", query, "day")
    )
