"""`wattshare report`"""

from datetime import date
from pathlib import Path

import click

from wattshare.consistency import open_finished_build
from wattshare.formatting import plain
from wattshare.months import parse_month
from wattshare.replacing import replacing
from wattshare.report import render
from wattshare.subjects import from_options


@click.command()
@click.option(
    "--output", metavar="FILE", type=click.Path(path_type=Path), default="report.html", show_default=True
)
@click.option("--user", metavar="ID", help="Write this team's statement, with nobody else's data.")
@click.option("--account", metavar="ID", help="Write this customer's statement, with nobody else's data.")
@click.option("--month", type=parse_month, metavar="YYYY-MM", help="Show only this month.  [default: all]")
def command(output: Path, user: str | None, account: str | None, month: date | None) -> None:
    """Write the figures as one HTML page that works offline."""
    subject = from_options(user, account)
    with open_finished_build() as database:
        page = render(database, subject, month)
    with replacing([output], keep=database.path) as (draft,):
        draft.write_bytes(page.encode())
    click.echo(f"Wrote {plain(str(output.absolute()))}")
