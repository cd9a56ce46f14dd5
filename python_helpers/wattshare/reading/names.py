"""Compares the names of files and columns as a person would."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches


def fold(name: str) -> str:
    """`Machine ID`, `machineId` and `machine_id` all fold to the same text."""
    return re.sub(r"[\s_\-\ufeff\u200b\0]", "", unicodedata.normalize("NFKC", name)).casefold()


def nearest(name: str, known: Iterable[str], likeness: float = 0) -> str | None:
    by_fold = {fold(item): item for item in known}
    matches = get_close_matches(fold(name), by_fold, n=1, cutoff=likeness)
    return by_fold[matches[0]] if matches else None
