"""One month of the marts, narrowed to the subject of a statement if there is one."""

from dataclasses import dataclass
from datetime import date

from wattshare.database import Database, Row
from wattshare.explain.parts import AMOUNTS, DIRECT_PARTS, user_parts
from wattshare.subjects import Subject

_PARTS = DIRECT_PARTS | {"received": "Received from shared services", "passed_on": "Passed on to other teams"}


@dataclass(frozen=True)
class Figures:
    database: Database
    subject: Subject | None
    month: date
    before: date | None
    """The calendar month before, if there is anything in it to compare with."""

    def rows(self, mart: str, query: str, time: str = "month", month: date | None = None) -> list[Row]:
        """Runs a query over `narrowed`, which holds the mart's rows of the month and the subject."""
        narrowed = f"select * from {mart} where date_trunc('month', {time}) = ?"
        parameters: list[object] = [month or self.month]
        if self.subject:
            narrowed += f" and {self.subject.key} = ?"
            parameters.append(self.subject.id)
        return self.database.rows(f"with narrowed as ({narrowed}) {query}", *parameters)

    def totals(self, month: date) -> Row:
        """Every measure, None where it has no input."""
        mart = self.subject.mart if self.subject else "user_footprint_monthly"
        measures = self.database.measures(mart)
        sums = ", ".join(f"sum({measure}) as {measure}" for measure in measures)
        totals = self.rows(mart, f"select {sums} from narrowed", month=month)[0]
        if totals["it_kwh"] is None:
            # A service that passed everything on has no row, which means zero.
            with_input = self.database.column("select distinct measure from reconciliation")
            with_input += [f"total_{measure}" for measure in with_input]
            totals = {measure: 0.0 if measure in with_input else None for measure in measures}
        scope3 = [
            totals[part] for part in ("embodied_kgco2e", "other_scope3_kgco2e") if totals[part] is not None
        ]
        return totals | {"scope3_kgco2e": sum(scope3) if scope3 else None}

    def user_parts(self) -> list[Row]:
        """The parts of a user's footprint, added up by kind so that they name nobody else."""
        assert self.subject is not None
        kinds: dict[str, Row] = {}
        for part in user_parts(self.database, self.subject.id, self.month):
            kind = kinds.setdefault(
                part["part"], {"name": _PARTS[part["part"]], **dict.fromkeys(AMOUNTS, 0.0)}
            )
            for amount in AMOUNTS:
                kind[amount] += part[amount]
        return list(kinds.values())
