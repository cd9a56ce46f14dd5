"""The steps of `wattshare import prometheus`."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

from wattshare.importing.exports import open_utf8
from wattshare.importing.fleet import Fleet
from wattshare.importing.folder import Folder, slug
from wattshare.importing.progress import progress
from wattshare.importing.prometheus import samples
from wattshare.importing.prometheus.labels import Links
from wattshare.importing.prometheus.metrics import METRICS, RANKS
from wattshare.importing.prometheus.options import Options
from wattshare.importing.prometheus.power import create_power
from wattshare.importing.prometheus.replies import Reply
from wattshare.importing.prometheus.samples import DAY_MS, Collector
from wattshare.importing.prometheus.series import Interpreter
from wattshare.importing.prometheus.server import Server, selector
from wattshare.importing.prometheus.spans import create_spans
from wattshare.importing.prometheus.usage import create_reservations, create_usage
from wattshare.importing.summary import some
from wattshare.reading.sql import literal

_SERIES_COLUMNS = {
    **dict.fromkeys(("labels", "metric", "role", "source", "covers", "measure"), "text"),
    **dict.fromkeys(("machine_id", "user_id", "pod", "part", "reading"), "text"),
    **{"rank": "integer", "is_counter": "boolean", "scale": "double"},
}


def read_files(folder: Folder, collector: Collector, paths: Sequence[Path]) -> None:
    for path in paths:
        with open_utf8(folder, path) as file:
            reply = Reply(file, str(path))
            collector.add(reply, folder.edition(path))
        folder.summary.notes += [
            f"Prometheus warned, so {path} may lack data: {text}" for text in reply.warnings
        ]


def read_server(
    folder: Folder,
    collector: Collector,
    server: Server,
    match: Mapping[str, str],
    times: tuple[int, int, int],
) -> None:
    """`times` is start, end and step, in seconds."""
    edition, page = folder.edition(repr((server.name, match, times))), folder.work.new_path(".json")
    for metric in progress(METRICS, f"Querying {server.name}", "metrics"):
        # Of a pod's five phase series, only the one that is set says anything.
        query = selector(metric, match) + (" == 1" if METRICS[metric].role == "phase" else "")
        for path in progress(server.pages(query, *times, into=page), metric, "pages"):
            with path.open("rb") as file:
                reply = Reply(file, f"the reply of {server.name}")
                collector.add(reply, edition, step_ms=times[2] * 1000)
            folder.summary.notes += [
                f"Prometheus warned, so {metric} may lack data: {text}" for text in reply.warnings
            ]


def write_inputs(folder: Folder, collector: Collector, fleet: Fleet, given: Mapping[str, object]) -> None:
    """`given` holds the fields of `Options` that the command line sets."""
    work, prefix = folder.work, f"prometheus_{slug(fleet.cluster)}_"
    days, kept = collector.days(), folder.parts(prefix)
    memory = folder.memory(prefix)
    earlier = Options(**memory.get("options", {})) if kept else Options()
    options = Options(**{**asdict(earlier), **given})
    memory["options"] = asdict(options)
    if recalled := options.flags(without=given):
        folder.summary.notes.append(f"As in earlier imports of this cluster: {recalled}.")
    if options != earlier or fleet.naming_changed:
        days |= {samples.day_number(name) + offset for name in kept for offset in (0, 1)}

    samples.merge(folder, prefix, days)
    work.load("days", {"day": "bigint"}, ([day] for day in days))
    _create_series(folder, fleet, options, memory.setdefault("addresses", {}))
    create_spans(work)
    create_power(folder, options)
    create_usage(folder)
    create_reservations(folder)

    hour = "epoch_ms(hour_ms)::timestamptz as hour"
    queries = {
        "machine_power": (
            "select machine_id, epoch_ms(at_ms)::timestamptz as sampled_at, watts from power",
            "at_ms",
        ),
        "machine_usage": (
            f"select machine_id, {hour}, user_id, coalesce(gcu, 0) as gcu, ram_gib, gpu from usage",
            "hour_ms",
        ),
        "reservations": (
            f"select {literal(fleet.cluster)} as cluster_id, {hour}, user_id, "
            "gcu, ram_gib, gpu from reserved",
            "hour_ms",
        ),
    }
    for day in progress(sorted(days), "Writing", "days"):
        for input_name, (query, time) in queries.items():
            folder.write(
                input_name, prefix + samples.day_name(day), f"{query} where {time} // {DAY_MS} = {day}"
            )
    fleet.add_stubs(work.column("select machine_id from power union select machine_id from usage"))


def _create_series(folder: Folder, fleet: Fleet, options: Options, addresses: dict[str, str]) -> None:
    """Makes `series`, which says what each one stands for, and their `points`."""
    work = folder.work
    all_labels = {text: json.loads(text) for text in work.column("select labels from label_sets order by 1")}
    links = Links(all_labels.values(), options)
    interpreter = Interpreter(all_labels, links)
    meanings = interpreter.meanings()
    folder.summary.skipped.update(interpreter.skipped)
    if interpreter.unlabelled:
        folder.summary.notes.append(
            f"Pods without the label {options.user_label} count as their namespace: "
            f"{some(interpreter.unlabelled)}. "
            "The label is looked for on the series, in kube_pod_labels and in kube_namespace_labels."
        )
    addresses.update(links.addresses)
    machine_ids = fleet.identify(
        {meaning.machine for meaning in meanings.values() if meaning.machine},
        addresses,
        controllers={meaning.machine for meaning in meanings.values() if meaning.metric.from_controller},
    )
    rows = (
        (
            *(text, it.metric.name, it.metric.role, it.metric.source, it.metric.covers, it.measure),
            *(machine_ids.get(it.machine), it.user, it.pod, it.part, it.reading),
            *(RANKS[it.metric.name], it.metric.is_counter, it.scale),
        )
        for text, it in meanings.items()
    )
    work.load("meanings", _SERIES_COLUMNS, rows)
    work.run("""
        create table series as
        select
            *,
            row_number() over (order by labels) as id,
            dense_rank() over (order by role, source, machine_id, part, reading) as thing
        from meanings;

        create table points as
        select id, at_ms, value, step_ms from samples
        inner join (select key, id from series inner join label_sets using (labels)) using (key);

        drop table samples;
    """)
