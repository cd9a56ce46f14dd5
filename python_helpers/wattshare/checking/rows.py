"""The rules that sources.yml declares: about one row, or about the rows of one key."""

from collections.abc import Iterator

from wattshare.checking.rule import PLACE, Rule
from wattshare.contract import Column, Input
from wattshare.reading.sql import Connection, has_rows, identifier, literals

FIRST_YEAR, LAST_YEAR = 1970, 2199
LONGEST_INTERVAL_DAYS = 3660
BATCH_ROWS = 2_000_000

_Test = tuple[str, str, str]  # The condition that marks an offender, the cause and the remedy.


def rules(db: Connection, spec: Input) -> Iterator[Rule]:
    tests = [test for column in spec.columns for test in _column_tests(column)]
    for condition, cause, remedy in [*tests, *_time_tests(spec)]:
        named = [identifier(column.name) for column in spec.columns if f"{{{column.name}}}" in cause]
        query = f"select {', '.join([f'{PLACE} as place', *named])} from {spec.name} where {condition}"
        yield Rule(spec.name, query, cause, remedy)
    if spec.key:
        yield _conflicts(db, spec)


def _is_empty(name: str) -> str:
    """A value that could not be read is null too, but has its own fault."""
    unread = f"len(list_filter(_problems, lambda item: item.name = '{name}')) > 0"
    return f"({identifier(name)} is null and not coalesce({unread}, false))"


def _column_tests(column: Column) -> Iterator[_Test]:
    name = identifier(column.name)
    value = f"{column.name} {{{column.name}}}"
    finite = f"isfinite({name})"
    if column.required:
        yield _is_empty(column.name), f"{column.name} is empty", "Fill it in, or remove the row."
    if column.data_type == "double" and not column.any_number:
        yield f"not {finite}", f"{value} is not a finite number", "Give a number."
    if column.min is not None:
        cause = f"{value} is negative" if column.min == 0 else f"{value} is below {column.min}"
        yield f"{name} < {column.min} and {finite}", cause, f"Give at least {column.min}."
    if column.above is not None:
        cause = f"{value} is not above {column.above}"
        yield f"{name} <= {column.above} and {finite}", cause, f"Give more than {column.above}."
    if column.max is not None:
        cause = f"{value} is above {column.max}"
        yield f"{name} > {column.max} and {finite}", cause, f"Give at most {column.max}."
    if column.money:
        yield f"abs({name}) >= 1e15 and {finite}", f"{value} is too large to be money", "Give less than 1e15."
    if column.allowed:
        unknown = f"replace(lower({name}), ' ', '_') not in ({literals(column.allowed)})"
        yield unknown, f"{value} is unknown", f"Use one of: {', '.join(column.allowed)}."


def _time_tests(spec: Input) -> Iterator[_Test]:
    if period := ("start_at", "end_at") if spec.intervals else spec.period:
        start, end = period
        yield f"{end} < {start}", f"{end} {{{end}}} is before {start} {{{start}}}", "Mend one of them."
    if spec.intervals:
        remedy = "Give either hour, or start_at and end_at."
        yield f"{_is_empty('hour')} and {_is_empty('start_at')}", "hour and start_at are both empty", remedy
        both = "hour is not null and coalesce(start_at, end_at) is not null"
        yield both, "it has both hour {hour} and start_at or end_at", remedy
        yield (
            f"end_at > start_at + to_days({LONGEST_INTERVAL_DAYS})",
            f"the interval from {{start_at}} to {{end_at}} is longer than {LONGEST_INTERVAL_DAYS:,} days",
            "Mend it, or leave an open end empty.",
        )
    for name in filter(None, [spec.time, "start_at" if spec.intervals else None]):
        yield (
            f"{name} < date '{FIRST_YEAR}-01-01' or {name} >= date '{LAST_YEAR + 1}-01-01'",
            f"{name} {{{name}}} is outside the years {FIRST_YEAR} to {LAST_YEAR}",
            "Mend the date.",
        )


def _conflicts(db: Connection, spec: Input) -> Rule:
    keys = {name: identifier(name) for name in spec.key}
    filled = [identifier(column.name) for column in spec.columns if column.required and column.name in keys]
    if spec.intervals:
        del keys["hour"]
        keys |= {"start_at": "coalesce(hour, start_at)", "end_at": "coalesce(hour + to_hours(1), end_at)"}
        filled.append(keys["start_at"])
    values = [column.name for column in spec.columns if column.name not in (*keys, *spec.key)]
    keyed = f"""select {PLACE} as place, {", ".join(f"{sql} as {name}" for name, sql in keys.items())},
            {", ".join(map(identifier, values))}
        from {spec.name} where _problems is null and {" and ".join(f"{sql} is not null" for sql in filled)}"""
    key = ", ".join(f"{name} {{{name}}}" for name in keys)
    cause = f"conflicting rows for {key}: {{differing}} is {{here}} here and {{there}} in {{first}}"
    # Sorting all rows would cost far more than finding the few keys that are there twice.
    key_hash, repeated = f"hash({', '.join(keys)})", f"repeated_in_{spec.name}"
    db.execute(f"create table {repeated} (key_hash ubigint)")
    time = "start_at" if spec.intervals else spec.time
    for batch in _batches(db, keyed, time) if time and time in keys else ["true"]:
        db.execute(f"""insert into {repeated}
            select {key_hash} from ({keyed}) where {batch} group by all having count(*) > 1""")
    any_repeated = has_rows(db, f"from {repeated}")
    suspects = f"from ({keyed}) where {any_repeated} and {key_hash} in (from {repeated})"
    return Rule(spec.name, disagreements(suspects, list(keys), values), cause, "Keep one of the two rows.")


def _batches(db: Connection, rows: str, time: str) -> Iterator[str]:
    """Conditions that split the rows into runs of days, so that the keys of each fit in little memory."""
    since, size = "true", 0
    for day, count in db.execute(
        f"""select {time}::date, count(*) from ({rows})
        where {time} between date '{FIRST_YEAR}-01-01' and date '{LAST_YEAR}-12-31' group by all order by all"""
    ).fetchall():
        if size >= BATCH_ROWS:
            yield f"{since} and {time} < date '{day}'"
            since, size = f"{time} >= date '{day}'", 0
        size += count
    yield since


def disagreements(rows: str, keys: list[str], values: list[str]) -> str:
    """Each row that differs from the `first` of its key: in which column, `here` and `there`."""
    by_key = ", ".join(keys)
    columns = [identifier(name) for name in values]
    differences = ", ".join(
        f"""case when {column} is distinct from first({column}) over earlier
            then {{differing: '{name}', here: {column}::text,
                there: (first({column}) over earlier)::text}} end"""
        for name, column in zip(values, columns, strict=True)
    )
    return f"""select * exclude (difference), difference.* from (
        select place, {by_key}, first(place) over earlier as first, coalesce({differences}) as difference
        from ({rows}) window earlier as (partition by {by_key} order by place)
    ) where difference is not null"""
