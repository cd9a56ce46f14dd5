"""A rule is a query for its offenders."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from wattshare.reading.faults import Fault, more, show
from wattshare.reading.sql import Connection


@dataclass(frozen=True)
class Rule:
    input_name: str
    query: str  # Gives `place`, a pair of file and row, and the columns that `cause` names.
    cause: str  # `{name}` is a column: quoted if it is the user's text, and spelt out if it is a place.
    remedy: str
    looks_in: Sequence[str] = ()
    warning: str | None = None


PLACE = "(_file, _row)"


def offenders(db: Connection, rule: Rule, limit: int) -> list[Fault]:
    result = db.execute(f"select count(*) over (), * from ({rule.query}) order by place limit {limit}")
    names = [column[0] for column in result.description]
    found = result.fetchall()
    faults = []
    for values in found:
        row = dict(zip(names, values, strict=True))
        spelt = {name: value if name == "differing" else _spell(value) for name, value in row.items()}
        cause = rule.cause.format_map(spelt)
        file, number = row["place"]
        faults.append(Fault(cause, rule.remedy, rule.input_name, file, number, rule.warning))
    if found and found[0][0] > limit:
        rest = more(found[0][0] - limit, f"like row {faults[-1].row} of {show(faults[-1].file)}")
        faults.append(replace(rest, input_name=rule.input_name, warning=rule.warning))
    return faults


def _spell(value: object) -> str:
    if value is None:
        return "empty"
    if isinstance(value, tuple):
        return f"row {value[1]} of {show(value[0])}"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return show(value) if isinstance(value, str) else str(value)
