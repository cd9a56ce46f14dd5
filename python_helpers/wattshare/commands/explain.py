"""`wattshare explain`"""

import json
from datetime import date

import click

from wattshare.consistency import open_finished_build
from wattshare.explain import explain
from wattshare.explain.text import as_text
from wattshare.months import parse_month
from wattshare.subjects import from_options


@click.command()
@click.option("--user", metavar="ID", help="A team or service.")
@click.option("--account", metavar="ID", help="A customer's billing account.")
@click.option("--month", type=parse_month, metavar="YYYY-MM", help="[default: its latest month]")
@click.option(
    "--since",
    type=parse_month,
    metavar="YYYY-MM",
    help="Split the change since then into energy, PUE and grid.",
)
@click.option("--json", "as_json", is_flag=True, help="Print every part, unrounded, as JSON.")
def command(
    user: str | None, account: str | None, month: date | None, since: date | None, as_json: bool
) -> None:
    """Show why a user's or an account's footprint is what it is."""
    subject = from_options(user, account)
    if subject is None:
        raise click.UsageError("Give --user or --account.")
    with open_finished_build() as database:
        explanation = explain(database, subject, month, since)
    click.echo(json.dumps(explanation, indent=2) if as_json else as_text(subject, explanation))
