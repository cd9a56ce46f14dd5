"""Reads a folder, and runs every rule over what could be read."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import duckdb

from wattshare.checking import energy, references, rows
from wattshare.checking.rule import offenders
from wattshare.contract import inputs
from wattshare.locations import database_path
from wattshare.reading import Fault, Reader, Settings
from wattshare.reading.folder import list_folder
from wattshare.reading.parts import union
from wattshare.reading.raw_schema import read_folder
from wattshare.reading.reader import Opened
from wattshare.reading.sql import Connection, first_line, one_row, read_parquet


def check_folder(folder: Path, settings: Settings, limit: int) -> list[Fault]:
    """Errors and warnings, by input. Each kind of fault lists at most `limit` rows, and counts the rest."""
    listing = list_folder(folder, database_path())
    with Reader(settings, limit=limit) as reader:
        found = read_folder(reader, listing)
        faults = [fault for opened in found.values() for fault in opened.faults]
        try:
            for fault in _broken_rules(reader.db, found, limit):
                faults.append(fault)
        except duckdb.Error as error:
            remedy = "Give it more disk, or raise WATTSHARE_MEMORY."
            unfinished = Fault(f"the check could not be finished ({first_line(error)})", remedy)
            faults += list(_damaged_files(reader.db, found)) or [unfinished]
    order = list(inputs())
    return sorted(dict.fromkeys(faults), key=lambda fault: order.index(fault.input_name or order[0]))


def _broken_rules(db: Connection, found: dict[str, Opened], limit: int) -> Iterator[Fault]:
    for name, opened in found.items():
        db.execute(f"create view {name} as {union(opened.spec, opened.parts, located=True)}")
        if opened.spec.required and not opened.errors and one_row(db, f"select count(*) from {name}") == (0,):
            yield Fault("it has no rows", "Add them before you build.", name, warning="no_rows")
    declared = (rule for opened in found.values() if opened.parts for rule in rows.rules(db, opened.spec))
    for rule in chain(declared, references.RULES, energy.rules(db)):
        # A name cannot be called unknown while the file that might hold it cannot be read.
        if all(found[name].is_whole for name in rule.looks_in):
            yield from offenders(db, rule, limit)


def _damaged_files(db: Connection, found: dict[str, Opened]) -> Iterator[Fault]:
    """Parquet that is read in place shows damage only when a rule reaches its rows."""
    for name, opened in found.items():
        for part in opened.parts:
            for label, path in zip(part.labels, part.paths, strict=True):
                try:
                    one_row(db, f"select max(hash(columns(*))) from {read_parquet([path])}")
                except duckdb.Error as error:
                    remedy = "Export or copy it again, then check once more."
                    yield Fault(f"it is damaged ({first_line(error)})", remedy, name, label)
