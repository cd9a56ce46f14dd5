"""`wattshare import`: exports of other tools to input files."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import click

from wattshare.errors import WattshareError
from wattshare.importing import needs
from wattshare.importing.electricity_maps import import_electricity_maps
from wattshare.importing.fleet import Fleet, read_aliases
from wattshare.importing.focus.importer import import_focus
from wattshare.importing.folder import FORMATS, Folder, open_folder
from wattshare.importing.prometheus import importer as prometheus_importer
from wattshare.importing.prometheus.metrics import METRICS, POWER_SOURCES
from wattshare.importing.prometheus.samples import Collector
from wattshare.importing.prometheus.server import TOKEN_VARIABLE, Server, scrub
from wattshare.importing.slurm.importer import import_slurm
from wattshare.importing.slurm.sacct import FORMAT
from wattshare.reading import Settings
from wattshare.reading.faults import printable

Command = Callable[..., None]
Files = tuple[Path, ...]
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_SECONDS = {"": 1, "s": 1, "m": 60, "h": 3600}


def _options(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def apply(function: Command) -> Command:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def _name(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    if text is not None and not (text.strip() and text.isprintable()):
        raise click.BadParameter("give a name.")
    return text and text.strip()


def _pairs(_context: click.Context, option: click.Parameter, texts: tuple[str, ...]) -> dict[str, str]:
    pairs = [text.partition("=") for text in texts]
    for (name, _, value), text in zip(pairs, texts, strict=True):
        if not (name.strip() and value.strip()) or (option.name == "match" and not name.isidentifier()):
            raise click.BadParameter(f"{text!r} is not {option.metavar}.")
    return {name.strip(): value.strip() for name, _, value in pairs}


def _step(_context: click.Context, _option: click.Parameter, text: str) -> int:
    match = re.fullmatch(r"(\d{1,6})([smh]?)", text)
    if not match or not 1 <= (seconds := int(match[1]) * _SECONDS[match[2]]) <= 3600:
        raise click.BadParameter("give a time from 1s to 1h, such as 30s or 5m.")
    return seconds


def _instant(text: str | None, option: str, zone: str) -> int | None:
    if text is None:
        return None
    if re.fullmatch(r"\d{9,10}", text):
        return int(text)
    try:
        time = datetime.fromisoformat(text)
        return int(time.replace(tzinfo=time.tzinfo or ZoneInfo(zone)).astimezone(UTC).timestamp())
    except (ValueError, OverflowError):
        raise click.BadParameter(
            "give a time such as 2025-03-01 or 2025-03-01T12:00Z.", param_hint=option
        ) from None


_common = _options(
    click.option(
        "--into", required=True, type=click.Path(file_okay=False, path_type=Path), help="The data folder."
    ),
    click.option(
        "--format",
        "file_format",
        type=click.Choice(FORMATS),
        default="parquet",
        show_default=True,
        help="Format of the files written.",
    ),
    click.option(
        "--timezone",
        metavar="ZONE",
        help="Zone of times without an offset, where the export's format does not say UTC.  [default: UTC]",
    ),
    click.option("--encoding", metavar="NAME", help="Encoding of files that do not show theirs."),
    click.option(
        "--date-order", metavar="ORDER", help="day_first or month_first, where dates could be either."
    ),
    click.option("--decimal-mark", metavar="MARK", help="point or comma, where numbers could be either."),
)
_fleet = _options(
    click.option(
        "--cluster", required=True, metavar="ID", callback=_name, help="The cluster of these machines."
    ),
    click.option(
        "--alias",
        "aliases",
        multiple=True,
        metavar="NAME=MACHINE_ID",
        callback=_pairs,
        help="Another name of a machine. Repeatable.",
    ),
    click.option(
        "--alias-file", type=_FILE, help="A table of aliases, with the columns name and machine_id."
    ),
    click.option(
        "--machine-prefix", metavar="TEXT", help="Put before each machine's name, where clusters share names."
    ),
)


@contextmanager
def _importing(given: dict[str, Any]) -> Iterator[Folder]:
    names = ("timezone", "encoding", "date_order", "decimal_mark")
    settings = Settings.from_vars({name: given[name] for name in names})
    try:
        with open_folder(given["into"], settings, given["file_format"]) as folder:
            yield folder
            folder.commit()
            folder.summary.needs += needs.of(folder)
    except WattshareError as error:
        # Messages quote exports and servers, which must neither steer the terminal nor give the token away.
        raise WattshareError("\n".join(map(printable, scrub(error.message).split("\n")))) from None
    click.echo(scrub(str(folder.summary)))


def _open_fleet(folder: Folder, given: dict[str, Any]) -> Fleet:
    aliases = read_aliases(folder, given["alias_file"]) if given["alias_file"] else {}
    return Fleet(folder, given["cluster"], aliases | given["aliases"], given["machine_prefix"])


@click.group("import")
def command() -> None:
    """Turn exports of other tools into input files.

    Exports may overlap and come in any order. Importing a file again changes nothing.
    """


@command.command(epilog="\b\nMetrics that are read:\n" + "\n".join(f"  {name}" for name in METRICS))
@click.argument("files", nargs=-1, type=_FILE)
@_fleet
@click.option(
    "--url", help=f"A live server, in place of FILES. A bearer token is taken from {TOKEN_VARIABLE}."
)
@click.option("--start", metavar="TIME", help="Start of the range.")
@click.option("--end", metavar="TIME", help="End of the range, not included.")
@click.option(
    "--step", default="60s", show_default=True, callback=_step, help="Time between points from a server."
)
@click.option(
    "--timeout",
    default=120.0,
    show_default=True,
    type=click.FloatRange(0, 86_400, min_open=True),
    help="Seconds to wait for a server.",
)
@click.option(
    "--match",
    multiple=True,
    metavar="LABEL=VALUE",
    callback=_pairs,
    help="Only series with this label. Repeatable.",
)
@click.option(
    "--user-label",
    metavar="LABEL",
    callback=_name,
    help="The label that names the user.  [default: namespace]",
)
@click.option(
    "--machine-label", metavar="LABEL", help="The label that names the machine, where a series has it."
)
@click.option("--power-source", type=click.Choice(("best", *POWER_SOURCES)), help="The source to prefer.")
@click.option(
    "--add-gpu-power/--no-add-gpu-power", default=None, help="Add DCGM's power to a processor-only source."
)
@_common
def prometheus(files: Files, url: str | None, match: dict[str, str], **given: Any) -> None:
    """Power, usage and reservations from saved query_range replies or a live server."""
    if bool(files) == bool(url):
        raise click.UsageError("Give either saved replies or --url.")
    with _importing(given) as folder:
        start, end = (
            _instant(given[name], f"--{name}", folder.settings.timezone) for name in ("start", "end")
        )
        if start is not None and end is not None and end <= start:
            raise click.UsageError("--end must be after --start.")
        fleet, collector = _open_fleet(folder, given), Collector(folder, match, start, end)
        if not url:
            prometheus_importer.read_files(folder, collector, files)
        elif start is None or end is None:
            raise click.UsageError("--url needs --start and --end.")
        else:
            server = Server(url, given["timeout"])
            prometheus_importer.read_server(folder, collector, server, match, (start, end, given["step"]))
        names = ("user_label", "machine_label", "power_source", "add_gpu_power")
        options = {name: given[name] for name in names if given[name] is not None}
        prometheus_importer.write_inputs(folder, collector, fleet, options)


@command.command(
    epilog="\b\nExport with:\n  TZ=UTC sacct --allusers --duplicates --parsable2 -S START -E END \\\n"
    f"    --format={FORMAT}"
)
@click.argument("files", nargs=-1, required=True, type=_FILE)
@_fleet
@click.option(
    "--by", type=click.Choice(("account", "user")), help="Who counts as the user.  [default: account]"
)
@_common
def slurm(files: Files, by: str | None, **given: Any) -> None:
    """Usage and reservations from the output of sacct --parsable2."""
    with _importing(given) as folder:
        import_slurm(folder, files, _open_fleet(folder, given), by)


@command.command()
@click.argument("files", nargs=-1, required=True, type=_FILE)
@click.option(
    "--provider",
    metavar="USER",
    callback=_name,
    help="The provider_id of new SKUs.  [default: their ServiceName]",
)
@click.option(
    "--add", is_flag=True, help="The files are further parts of the export that was imported before."
)
@click.option(
    "--force", is_flag=True, help="Replace the billing period even by files that were imported before."
)
@_common
def focus(files: Files, provider: str | None, add: bool, force: bool, **given: Any) -> None:
    """Billing usage and SKUs from a bill in FOCUS 1.0 to 1.2.

    Give all parts of an export in one command. They replace what was imported for the same account and
    billing period.
    """
    if add and force:
        raise click.UsageError("Give either --add or --force.")
    with _importing(given) as folder:
        import_focus(folder, files, provider, add, force)


@command.command("electricity-maps")
@click.argument("files", nargs=-1, required=True, type=_FILE)
@click.option(
    "--lifecycle", "--life-cycle", is_flag=True, help="Take life-cycle values. The method needs direct ones."
)
@_common
def electricity_maps(files: Files, lifecycle: bool, **given: Any) -> None:
    """Grid intensity and the carbon-free share from downloads and API replies."""
    with _importing(given) as folder:
        import_electricity_maps(folder, files, lifecycle)
