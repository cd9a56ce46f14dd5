"""Section 4: gamma, the part of a provider's dynamic energy that goes to each of its users."""

from oracle.basics import group, total, with_kept_share
from oracle.weights import weighted_usage


def routes(data, usage):
    """By (hour, cluster, provider): who ends up with which share."""
    storage_services = {row.user_id for row in data.users if row.is_storage_service}
    machine_gcu = total(((row.hour, row.cluster_id, row.user_id), row.gcu) for row in usage)
    found = {}
    for key, rows in group(
        data.service_usage, lambda row: (row.hour, row.cluster_id, row.provider_id)
    ).items():
        provider = key[2]
        disks = ("ssd_tib", "hdd_tib") if provider in storage_services else ()
        denominator = max(machine_gcu[key], sum(row.gcu for row in rows))
        denominator += sum(weighted_usage(data, row, disks) for row in rows)
        if denominator > 0:
            gamma = total(
                (row.user_id, (row.gcu + weighted_usage(data, row, disks)) / denominator)
                for row in rows
                if row.user_id != provider
            )
            found[key] = with_kept_share(provider, gamma)
    return found
