"""Adds rows for clusters, machines and SKUs that an export names and the folder lacks.

The user fills these in, so rows are only ever appended: no byte that is there changes.
"""

import csv
import io
import shutil
import unicodedata
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from wattshare.contract import inputs
from wattshare.errors import WattshareError
from wattshare.formatting import counted
from wattshare.importing.csv_text import is_formula
from wattshare.importing.folder import Folder
from wattshare.reading import find_files
from wattshare.reading.names import fold
from wattshare.reading.sql import read_parquet, write_parquet

_HEADERS = {
    "clusters": "cluster_id,region,grid_zone,country,default_pue",
    "machines": "machine_id,cluster_id,owner_id,idle_watts,busy_watts,gcu_capacity",
    "skus": "sku_id,product,provider_id,unit,is_commitment",
}
Row = Mapping[str, str | None]


def listed(folder: Folder, input_name: str, *columns: str) -> list[tuple[Any, ...]]:
    query = folder.reader.open_input(folder.root, input_name)
    return folder.work.rows(
        f"select distinct {', '.join(columns)} from ({query}) where {columns[0]} is not null"
    )


def add(folder: Folder, input_name: str, rows: Sequence[Row]) -> None:
    """Each row has the same columns, of which the first names the thing."""
    if not rows:
        return
    work, names = folder.work, list(rows[0])
    known = {name for (name,) in listed(folder, input_name, names[0])}
    new = [
        list(row.values()) for row in rows if unicodedata.normalize("NFC", row[names[0]] or "") not in known
    ]
    work.load("stubs", dict.fromkeys(names, "text"), new)
    unsafe = is_formula(work, "stubs")
    if plain := work.rows(f"from stubs where not {unsafe}"):
        _append(folder, input_name, [dict(zip(names, row, strict=True)) for row in plain])
    if work.value(f"select count(*) from stubs where {unsafe}"):
        _add_as_parquet(folder, input_name, f"from stubs where {unsafe}")


def _append(folder: Folder, input_name: str, rows: Sequence[Row]) -> None:
    files = find_files(folder.root, input_name)
    required = {fold(column.name) for column in inputs()[input_name].columns if column.required}
    spare = folder.root / input_name / "stubs.csv" if files else folder.root / f"{input_name}.csv"
    # A file that is not plain CSV is left alone, and the rows go beside it.
    choices = [
        *sorted((file for file in files if file.suffix.lower() == ".csv"), key=lambda file: len(file.parts)),
        spare,
    ]
    for target in (choice for choice in choices if choice.parent == folder.root or choice == spare):
        old = target.read_bytes() if target.exists() else f"{_HEADERS[input_name]}\n".encode()
        header, delimiter = _header(old, required)
        if not header:
            continue
        line_end = "\r\n" if b"\r\n" in old else "\n"
        text = io.StringIO("")
        cells = [{fold(name): value for name, value in row.items()} for row in rows]
        csv.writer(text, delimiter=delimiter, lineterminator=line_end).writerows(
            [row.get(name) for name in header] for row in cells
        )
        staged = folder.work.new_path(".csv")
        staged.write_bytes(
            old + (b"" if old.endswith(b"\n") else line_end.encode()) + text.getvalue().encode()
        )
        if target.exists():
            shutil.copymode(target, staged)
        _replace(folder, target, staged, len(rows))
        return
    raise WattshareError(f"Cannot add rows to {spare}: it is no longer plain CSV in UTF-8. Rename it.")


def _header(content: bytes, required: set[str]) -> tuple[list[str], str]:
    """The folded names in the first line and their delimiter, if rows can be appended."""
    try:
        line = content.decode("utf-8-sig").partition("\n")[0].removesuffix("\r")
        for delimiter in ",;\t":
            names = [fold(name) for name in next(csv.reader([line], delimiter=delimiter), [])]
            if required <= set(names):
                return names, delimiter
    except (UnicodeDecodeError, csv.Error):
        pass
    return [], ""


def _add_as_parquet(folder: Folder, input_name: str, query: str) -> None:
    target, staged = folder.root / input_name / "stubs.parquet", folder.work.new_path(".parquet")
    rows = folder.work.value(f"select count(*) from ({query})")
    if target.exists():
        query += f" union all by name from {read_parquet([target])}"
    write_parquet(folder.work.db, query, staged)
    _replace(folder, target, staged, rows)
    folder.summary.notes.append(
        f"{input_name}/stubs.parquet has names that a spreadsheet would run as formulas. "
        "To fill them in, list them in a file of your own and delete that one."
    )


def _replace(folder: Folder, target: Path, staged: Path, rows: int) -> None:
    folder.changes.replace(target, staged)
    folder.summary.wrote.append(
        f"{target.relative_to(folder.root).as_posix()}: {counted(rows, 'stub')} added"
    )
