"""Opens other tools' exports with the reader of the data folder, so that both take the same forms."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

from wattshare.contract import Column, Input
from wattshare.errors import WattshareError
from wattshare.importing.folder import Folder
from wattshare.reading import FileFaults, Reader
from wattshare.reading.decoding import decode
from wattshare.reading.names import fold
from wattshare.reading.sql import identifier


@dataclass(frozen=True)
class Field:
    name: str
    header: str
    data_type: str = "text"
    required: bool = False  # The column must be there. Its cells may be empty.
    pattern: str = ""  # For a header that varies: matches its letters and digits, in lower case.

    def matches(self, header: str) -> bool:
        return bool(re.fullmatch(self.pattern or _letters(self.header), _letters(header)))


def _letters(header: str) -> str:
    return re.sub(r"[^a-z0-9]", "", fold(header))


@contextmanager
def open_utf8(folder: Folder, path: Path) -> Iterator[BinaryIO]:
    """The text of a file in any encoding, gzipped or not."""
    with tempfile.TemporaryDirectory(dir=folder.work.directory) as scratch:
        try:
            decoded = decode(path, folder.settings.encoding, Path(scratch), by_line=False)
        except FileFaults as error:
            raise FileFaults([replace(fault, file=str(path)) for fault in error.faults]) from None
        with decoded.path.open("rb") as file:
            yield file


def read_table(folder: Folder, path: Path, table: str, fields: Sequence[Field], kind: str) -> None:
    """Makes a table of the fields and `row_number`. The formats read here state their times in UTC."""
    with Reader(replace(folder.settings, timezone="UTC")) as reader:
        found = reader.open_table(
            path, [field.header for field in fields if field.required and not field.pattern]
        )
        plain = [header for index, header in enumerate(found.columns) if found.types.get(index) != "NESTED"]
        columns, values = [], []
        for field in fields:
            headers = [header for header in plain if field.matches(header)]
            if len(headers) > 1:
                raise WattshareError(f"{path} has the column {field.header} twice: {headers}.")
            if field.required and not headers:
                raise WattshareError(f"{path} has no column {field.header}, so it is not {kind}.")
            columns += [Column(header, field.data_type, "") for header in headers]
            value = identifier(headers[0]) if headers else f"null::{field.data_type}"
            values.append(f"{value} as {identifier(field.name)}")
        folder.work.run(f"""
            create or replace table {table} as
            select row_number() over () as row_number, {", ".join(values)}
            from ({reader.open_as(Input("", "", columns), path)})
        """)
