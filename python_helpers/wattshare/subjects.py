"""The user or the account that a statement or an explanation is about."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches
from typing import Literal

import click

from wattshare.database import Database
from wattshare.errors import WattshareError


@dataclass(frozen=True)
class Subject:
    kind: Literal["user", "account"]
    id: str

    @property
    def mart(self) -> str:
        return "user_footprint_monthly" if self.kind == "user" else "customer_footprint"

    @property
    def key(self) -> str:
        return "user_id" if self.kind == "user" else "billing_account_id"


def from_options(user: str | None, account: str | None) -> Subject | None:
    if user is not None and account is not None:
        raise click.UsageError("Give --user or --account, not both.")
    if user is not None:
        return Subject("user", user)
    return None if account is None else Subject("account", account)


def months_of(database: Database, subject: Subject) -> list[date]:
    """The months in which the subject appears, the earliest first. An unknown name gets the nearest ones."""
    names = _names(database, subject)
    if subject.id not in names:
        raise WattshareError(
            f"No {subject.kind} {subject.id!r} has a footprint. {_hint(database, subject, names)}"
        )
    return database.column(
        f"select distinct month from ({_rows(subject)}) where id = ? order by month", subject.id
    )


def _rows(subject: Subject) -> str:
    rows = f"select month, {subject.key} as id from {subject.mart}"
    if subject.kind == "user":
        # A service without machines of its own that passes on all it receives has flows but no footprint.
        rows += " union all select month, to_id from energy_flows where stage like '%_service'"
    else:
        # Bills for a month without telemetry give rows of zeros, which say nothing.
        rows += " where month in (select month from user_footprint_monthly)"
    return rows


def _names(database: Database, subject: Subject) -> list[str]:
    return database.column(f"select distinct id from ({_rows(subject)}) order by id")


def _hint(database: Database, subject: Subject, names: list[str]) -> str:
    other = Subject("account" if subject.kind == "user" else "user", subject.id)
    if subject.id in _names(database, other):
        return f"Did you mean --{other.kind}?"
    if not names:
        return (
            "Accounts come from the inputs billing_usage and skus."
            if subject.kind == "account"
            else "None has."
        )
    by_case = defaultdict(list)
    for name in names:
        by_case[name.casefold()].append(name)
    wanted = subject.id.casefold()
    nearest = get_close_matches(wanted, by_case) or get_close_matches(wanted, by_case, cutoff=0)
    return f"Nearest: {', '.join(repr(name) for folded in nearest for name in by_case[folded])}."
