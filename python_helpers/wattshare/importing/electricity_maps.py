"""Grid intensity and the carbon-free share from Electricity Maps' downloads and API replies."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import ijson  # type: ignore[import-untyped]

from wattshare.errors import WattshareError
from wattshare.formatting import counted
from wattshare.importing.exports import Field, open_utf8, read_table
from wattshare.importing.folder import Folder, slug
from wattshare.importing.progress import progress
from wattshare.importing.summary import some

_PREFIX = "electricity-maps_"
_FINE = ("hourly", "15_minutes", "5_minutes")
_REPLY_COLUMNS = {"zone": "text", "hour": "timestamp", "grams": "double", "percent": "double"}


def import_electricity_maps(folder: Folder, paths: Sequence[Path], lifecycle: bool) -> None:
    work, kept = folder.work, folder.parts(_PREFIX)
    factor = "lifecycle" if lifecycle else "direct"
    work.run(
        "create table points "
        "(zone text, hour timestamp, grams double, percent double, factor text, edition integer)"
    )
    for path in progress(paths, "Reading", "files"):
        with open_utf8(folder, path) as file:
            is_json = file.read(4096).lstrip()[:1] in (b"{", b"[")
        if is_json:
            work.load("export", _REPLY_COLUMNS, _reply_rows(folder, path, factor))
        else:
            read_table(folder, path, "export", _fields(lifecycle), kind="an Electricity Maps download")
        work.run("update export set zone = upper(nfc_normalize(zone))")
        _check(folder, path)
        folder.summary.skipped["rows with no value"] += work.value(
            "delete from export where grams is null and percent is null"
        )
        work.run(
            "insert into points "
            f"select zone, hour, grams, percent, '{factor}', {folder.edition(path)} from export"
        )

    zones = work.column("select distinct zone from points order by 1")
    if not zones:
        raise WattshareError(f"{some(paths)} holds no carbon intensity.")
    work.run("create table kept as from points limit 0")
    work.append_parquet("kept", (kept[slug(zone)] for zone in zones if slug(zone) in kept))
    work.run("insert into points from kept where edition not in (select edition from points)")
    for zone in zones:
        work.run("create or replace table of_zone as select distinct * from points where zone = ?", zone)
        _write(folder, zone)


def _write(folder: Folder, zone: str) -> None:
    work, part = folder.work, _PREFIX + slug(zone)
    folder.keep(part, "from of_zone")
    # Estimates are revised, so the newest export counts. One that lacks a value does not erase it.
    work.run("""
        create or replace table newest as
        select zone, hour,
            arg_max(grams, edition) as grams,
            arg_max(factor, edition) filter (grams is not null) as factor,
            arg_max(percent, edition) as percent
        from of_zone
        group by all
    """)
    folder.write(
        "grid_intensity",
        part,
        """select zone as grid_zone, hour::timestamptz as hour, grams as gco2e_per_kwh,
            round(percent / 100, 12) as carbon_free_share from newest""",
    )
    if gaps := work.column("select hour from newest where grams is null"):
        folder.summary.notes.append(f"Zone {zone} has a carbon-free share but no intensity at {some(gaps)}.")
    for factor, values, first, last, mean in work.rows("""
        select factor, count(*), min(hour)::date, max(hour)::date, avg(grams)
        from newest where grams is not null group by all order by all
    """):
        caveat = (
            "" if factor == "direct" else " They include fuel supply and plant, so they overstate scope 2."
        )
        folder.summary.notes.append(
            f"Zone {zone} has {counted(values, f'{factor} value')} from {first} to {last}, "
            f"with a mean of {mean:.1f} g/kWh.{caveat}"
        )


def _fields(lifecycle: bool) -> list[Field]:
    name, pattern = ("Life cycle", "(lca|lifecycle)") if lifecycle else ("direct", "direct")
    return [
        Field("zone", "Zone id", required=True),
        Field("hour", "Datetime (UTC)", "timestamp", required=True),
        Field(
            "grams", f"Carbon intensity gCO₂eq/kWh ({name})", "double", True, f"carbonintensity.*{pattern}"
        ),
        Field(
            "percent",
            "Low Carbon Percentage",
            "double",
            False,
            "lowcarbonpercentage|carbonfreeenergypercentage.*",
        ),
    ]


def _reply_rows(folder: Folder, path: Path, factor: str) -> Iterator[tuple[object, ...]]:
    with open_utf8(folder, path) as file:
        try:
            for reply in ijson.items(file, "", use_float=True, multiple_values=True):
                yield from (_row(path, entry, factor) for entry in _entries(path, reply, {}))
        except (ijson.JSONError, RecursionError):
            raise WattshareError(f"{path} is not JSON, or it is cut short.") from None


def _entries(path: Path, reply: Any, outer: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Each value, with the zone and the factor type that the reply gives for all."""
    if isinstance(reply, list):
        for item in reply:
            yield from _entries(path, item, outer)
    elif isinstance(reply, dict) and (inner := reply.keys() & {"history", "data"}):
        shared = {
            name: reply[name] for name in reply.keys() & {"zone", "emissionFactorType", "temporalGranularity"}
        }
        yield from _entries(path, reply[min(inner)], outer | shared)
    elif isinstance(reply, dict) and reply.keys() & {"carbonIntensity", "fossilFreePercentage"}:
        yield outer | {name: value for name, value in reply.items() if value is not None}
    else:
        raise WattshareError(f"{path} is not a reply with past values of carbonIntensity: {str(reply)[:120]}")


def _row(path: Path, entry: dict[str, Any], factor: str) -> tuple[object, ...]:
    given = str(entry.get("emissionFactorType", "lifecycle")).lower()
    if "carbonIntensity" in entry and given != factor:
        remedy = "Request emissionFactorType=direct, or pass --lifecycle to take them all the same."
        raise WattshareError(
            f"{path} holds life-cycle values, the API's default, and the method needs direct ones. {remedy}"
            if given == "lifecycle"
            else f"{path} holds {given} values, not {factor} ones. Import it without --lifecycle."
        )
    if entry.get("temporalGranularity", "hourly") not in _FINE:
        raise _too_coarse(path)
    try:
        time = datetime.fromisoformat(entry["datetime"])
        time = time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time
        numbers = [
            None if name not in entry else float(str(entry[name]))
            for name in ("carbonIntensity", "fossilFreePercentage")
        ]
        return (str(entry["zone"]).strip() or None, time.isoformat(), *numbers)
    except (KeyError, TypeError, ValueError, OverflowError):
        raise WattshareError(
            f"{path} has an entry without a zone, a datetime or a number: {str(entry)[:200]}"
        ) from None


def _check(folder: Folder, path: Path) -> None:
    work = folder.work
    faults = {
        "no zone or no time": "zone is null or hour is null",
        "an intensity that is negative or not finite": "grams < 0 or not isfinite(grams)",
        "a carbon-free share outside 0 to 100%": "percent not between 0 and 100",
        "two different values for one time": "count(distinct (grams, percent)) over same > 1",
    }
    for fault, condition in faults.items():
        for row in work.rows(f"""
            select zone, hour::text, grams, percent, {condition} as is_faulty from export
            window same as (partition by zone, hour)
            qualify is_faulty and count(*) over same > 0 order by all limit 1
        """):
            raise WattshareError(
                f"{path} has {fault}: zone {row[0]}, time {row[1]}, {row[2]} g/kWh, {row[3]}%."
            )
    times, midnights = work.rows(
        "select count(distinct hour), count(distinct hour) filter (hour = hour::date) from export"
    )[0]
    if times == midnights and (times > 2 or re.search("daily|monthly|yearly", path.name.lower())):
        raise _too_coarse(path)


def _too_coarse(path: Path) -> WattshareError:
    return WattshareError(
        f"{path} has daily or coarser values, and each would count for one hour only. "
        "Get the hourly ones, or put a year's value in annual_grid_intensity."
    )
