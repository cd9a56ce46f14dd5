"""`wattshare check`"""

from pathlib import Path

import click

from wattshare.checking import check_folder
from wattshare.formatting import counted
from wattshare.locations import data_dir
from wattshare.reading import Settings

_NO_LIMIT = 10**9


@click.command()
@click.argument("folder", required=False, type=click.Path(path_type=Path))
@click.option("--timezone", help="Zone of times that carry no offset.  [default: UTC]")
@click.option("--date-order", metavar="day_first|month_first", help="How to read 01/02/2024.")
@click.option("--decimal-mark", metavar="point|comma", help="How to read 1.234 and 1,234.")
@click.option("--encoding", help="Code page of files that are not Unicode.  [default: cp1252]")
@click.option(
    "--limit",
    type=click.IntRange(0, _NO_LIMIT),
    default=50,
    show_default=True,
    help="Rows to list for each kind of fault; 0 lists all.",
)
def command(folder: Path | None, limit: int, **settings: str | None) -> None:
    """List every fault in FOLDER, without building.

    FOLDER is WATTSHARE_DATA unless given. The exit status is 1 if there are errors, which would stop a
    build. The first four options stand for the dbt vars of the same names.
    """
    folder = folder or data_dir()
    faults = check_folder(folder, Settings.from_vars(settings), limit or _NO_LIMIT)
    for fault in faults:
        click.echo(f"{'warning' if fault.warning else 'error'}: {fault}")
    errors = sum(fault.count for fault in faults if not fault.warning)
    warnings = sum(fault.count for fault in faults if fault.warning)
    click.echo(f"{click.format_filename(folder)}: {_count(errors, 'error')}, {_count(warnings, 'warning')}.")
    if errors:
        raise SystemExit(1)


def _count(number: int, noun: str) -> str:
    return counted(number, noun) if number else f"no {noun}s"
