"""Reads the jobs in the output of `sacct --parsable2`."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar
from zoneinfo import ZoneInfo

from wattshare.errors import WattshareError
from wattshare.importing.slurm import fields

FORMAT = "JobID,Account,User,Start,End,Elapsed,State,NodeList,AllocTRES,TotalCPU"
_REQUIRED = ("JobID", "Start", "End", "NodeList", "AllocTRES")
_NO_TIME = ("", "none", "unknown")
_FREE_TEXT = ("jobname", "comment", "constraints", "submitline", "workdir")
_HEADER = re.compile(r'(^|[|\t;,])[\ufeff" ]*job[ _]?id(raw)?[" ]*([|\t;,]|$)', re.IGNORECASE)
_HEADER_WITHIN_LINES = 20
Parsed = TypeVar("Parsed")


class Job(NamedTuple):
    job_id: str
    started: str  # As written, so that a repeat with another time zone is known as the same run.
    account: str
    login: str
    start_s: int
    end_s: int | None
    nodes: tuple[str, ...]
    cpus: float
    ram_gib: float
    gpus: float
    cpu_seconds: float | None


class Sacct:
    def __init__(self, name: str, zone: ZoneInfo, by: str, skipped: Counter[str]) -> None:
        self.clusters: set[str] = set()
        self.has_local_times = False
        self._name, self._zone, self._by, self._skipped = name, zone, by, skipped
        self._line = 0
        self._row: dict[str, str] = {}

    def jobs(self, lines: Iterable[str]) -> Iterator[Job]:
        for row in self._rows(lines):
            self._row = row
            if "." in row["jobid"]:
                self._skipped["job steps, which repeat their job"] += 1
            elif self._never_ran():
                self._skipped["jobs that never ran"] += 1
            else:
                yield self._job()

    def _never_ran(self) -> bool:
        row = self._row
        held_nothing = not row["alloctres"] and (not row["nodelist"] or row["start"] == row["end"])
        no_nodes = row["nodelist"].lower() == "none assigned" or held_nothing
        return row["start"].lower() in _NO_TIME or no_nodes or row.get("state", "").upper() == "PENDING"

    def _job(self) -> Job:
        row = self._row
        for name in ("JobID", self._by):
            if not row[name.lower()]:
                remedy = "; if the cluster has no accounts, pass --by user" if name == "Account" else ""
                raise self._fault(f"{name} is empty{remedy}")
        self.clusters.add(row.get("cluster", ""))
        self.has_local_times |= not re.fullmatch(r"\d+|.*(Z|[+-]\d\d:?\d\d)", row["start"])
        start, end = self._period()
        held = self._parse("AllocTRES", fields.resources)
        return Job(
            row["jobid"],
            row["start"],
            row.get("account", ""),
            row.get("user", ""),
            start,
            end,
            self._parse("NodeList", fields.nodes),
            held.cpus,
            held.ram_gib,
            held.gpus,
            self._parse("TotalCPU", fields.duration) if row.get("totalcpu") else None,
        )

    def _period(self) -> tuple[int, int | None]:
        row = self._row
        starts = self._parse("Start", lambda text: fields.instants(text, self._zone))
        periods: list[tuple[int, int | None]] = [(start, None) for start in starts]
        if row["end"].lower() not in _NO_TIME:
            ends = self._parse("End", lambda text: fields.instants(text, self._zone))
            closed = [(start, end) for start in starts for end in ends if start <= end]
            if not closed:
                raise self._fault(f"End {row['end']!r} is before Start {row['start']!r}; check --timezone")
            if len(closed) > 1 and row.get("elapsed"):
                elapsed = self._parse("Elapsed", fields.duration)
                closed = [(start, end) for start, end in closed if abs(end - start - elapsed) < 60] or closed
            periods = list(closed)
        if len(periods) > 1:
            raise self._fault(
                f"job {row['jobid']} ({row['start']} to {row['end']}) starts or ends in the hour that "
                f"{self._zone.key} has twice. Export with `TZ=UTC sacct ...` and import with --timezone UTC"
            )
        return periods[0]

    def _rows(self, lines: Iterable[str]) -> Iterator[dict[str, str]]:
        header: list[str] = []
        delimiter, is_quoted = "|", False
        for self._line, line in enumerate(lines, start=1):
            # Exports that were joined with `cat` repeat their header.
            if found := "start" in line.lower() and _HEADER.search(line):
                delimiter = max("|\t;,", key=line.count)
                # sacct quotes nothing, but a spreadsheet that saves its output does.
                is_quoted = delimiter != "|" or '"' in found[0]
            try:
                cells = next(csv.reader([line], delimiter=delimiter)) if is_quoted else line.split(delimiter)
            except csv.Error as cause:
                raise self._fault(str(cause)) from None
            cells = [cell.strip() for cell in cells]
            if found:
                header = self._header(cells)
            elif header and any(cells):
                yield self._match(header, cells)
            elif not header and self._line > _HEADER_WITHIN_LINES:
                break
        if not header:
            raise WattshareError(f"{self._name} has no header with JobID and `|`. {_EXPORT}")

    def _header(self, cells: list[str]) -> list[str]:
        names = [re.sub(r"[\s_\ufeff]", "", cell.lower()) for cell in cells]
        if "jobidraw" in names and "jobid" not in names:
            names[names.index("jobidraw")] = "jobid"
        if missing := [name for name in (*_REQUIRED, self._by) if name.lower() not in names]:
            raise WattshareError(f"{self._name} lacks the field {', '.join(missing)}. {_EXPORT}")
        return names

    def _match(self, header: list[str], cells: list[str]) -> dict[str, str]:
        free = [index for index, name in enumerate(header) if name in _FREE_TEXT]
        # sacct does not escape a `|` in a job's name.
        if len(cells) > len(header) and len(free) == 1:
            del cells[free[0] : free[0] + len(cells) - len(header)]
        if len(cells) != len(header):
            raise self._fault(f"it has {len(cells)} fields, and the header {len(header)}. {_EXPORT[:-1]}")
        return dict(zip(header, cells, strict=True))

    def _parse(self, name: str, parser: Callable[[str], Parsed]) -> Parsed:
        text = self._row[name.lower()]
        try:
            return parser(text)
        except ValueError as cause:
            raise self._fault(f"{name} {text[:80]!r} {cause}") from None

    def _fault(self, cause: str) -> WattshareError:
        return WattshareError(f"{self._name}, line {self._line}: {cause}.")


_EXPORT = f"Export with `sacct --allusers --duplicates --parsable2 --format={FORMAT}`."
