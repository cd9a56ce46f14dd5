"""Finds every fault in a data folder without building.

The build stops on the same errors, by its own SQL, at the first stage that has one. The rules here add the
file and the row. Each is a query over views named after the inputs, which also have `_file`, `_row`, and
`_problems` for the values that could not be read.
"""

from collections.abc import Iterator
from pathlib import Path

from wattshare.checking import energy, references, rows
from wattshare.checking.rule import Rule, offenders
from wattshare.contract import inputs
from wattshare.locations import database_path
from wattshare.reading import Fault, Reader, Settings
from wattshare.reading.folder import list_folder
from wattshare.reading.parts import union
from wattshare.reading.raw_schema import read_folder
from wattshare.reading.reader import Opened
from wattshare.reading.sql import Connection, one_row


def check_folder(folder: Path, settings: Settings, limit: int) -> list[Fault]:
    """Errors and warnings, by input. Each kind of fault lists at most `limit` rows, and counts the rest."""
    listing = list_folder(folder, database_path())
    with Reader(settings, limit=limit) as reader:
        found = read_folder(reader, listing)
        faults = [fault for opened in found.values() for fault in opened.faults]
        for name, opened in found.items():
            reader.db.execute(f"create view {name} as {union(opened.spec, opened.parts, located=True)}")
        for rule in _rules(reader.db, found):
            # A name cannot be called unknown while the file that might hold it cannot be read.
            if all(found[name].is_whole for name in rule.looks_in):
                faults += offenders(reader.db, rule, limit)
        for name, opened in found.items():
            may_be_template = opened.spec.required and not opened.errors
            if may_be_template and one_row(reader.db, f"select count(*) from {name}") == (0,):
                faults.append(Fault("it has no rows", "Add them before you build.", name, warning="no_rows"))
    order = list(inputs())
    return sorted(dict.fromkeys(faults), key=lambda fault: order.index(fault.input_name or order[0]))


def _rules(db: Connection, found: dict[str, Opened]) -> Iterator[Rule]:
    for opened in found.values():
        if opened.parts:
            yield from rows.rules(opened.spec)
    yield from references.RULES
    yield from energy.rules(db)
