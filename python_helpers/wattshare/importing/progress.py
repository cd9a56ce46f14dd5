"""Progress bars, shown on a terminal once a step has taken a second."""

from collections.abc import Iterable
from typing import TypeVar

from tqdm import tqdm

Item = TypeVar("Item")


def progress(items: Iterable[Item], doing: str, unit: str) -> Iterable[Item]:
    return tqdm(items, desc=doing, unit=f" {unit}", delay=1, leave=False, disable=None)
