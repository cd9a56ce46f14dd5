"""Keeps converted files for as long as everything that went into them stays the same."""

import hashlib
import json
import re
import shutil
from collections.abc import Sequence
from dataclasses import asdict
from functools import cache
from importlib.metadata import version
from pathlib import Path

from wattshare.reading.faults import Fault

SCRATCH_PREFIX = "scratch-"
_ENTRY = re.compile(r"[0-9a-f]{40}\.(parquet|json)")


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def _code() -> str:
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return repr([*map(digest, sources), version("duckdb"), version("python-calamine")])


class Cache:
    """An entry is a Parquet file and its receipt, which is written last and holds the file's own digest."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._used: set[str] = set()

    def entry(self, *ingredients: object) -> Path:
        key = hashlib.sha256(ascii([_code(), *ingredients]).encode()).hexdigest()[:40]
        self._used.add(key)
        return self.folder / f"{key}.parquet"

    def warnings(self, entry: Path) -> list[Fault] | None:
        """What the conversion warned of, or nothing if the entry is absent or damaged."""
        try:
            receipt = json.loads(entry.with_suffix(".json").read_bytes())
            return (
                [Fault(**item) for item in receipt["warnings"]]
                if receipt["digest"] == digest(entry)
                else None
            )
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def keep(self, converted: Path, entry: Path, warnings: Sequence[Fault]) -> None:
        receipt = converted.with_suffix(".json")
        receipt.write_text(json.dumps({"digest": digest(converted), "warnings": list(map(asdict, warnings))}))
        converted.replace(entry)
        receipt.replace(entry.with_suffix(".json"))

    def remove_unused(self) -> None:
        """Also removes what killed runs left. The lock on the database keeps other runs out."""
        for path in list(self.folder.iterdir()):
            if path.name.startswith(SCRATCH_PREFIX):
                shutil.rmtree(path, ignore_errors=True)
            elif _ENTRY.fullmatch(path.name) and path.stem not in self._used:
                path.unlink()
