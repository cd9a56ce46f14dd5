"""What each resource counts as, in GCUs."""

RESOURCES = ("gcu", "ram_gib", "ssd_tib", "hdd_tib", "gpu")
DEFAULTS = {"gcu": 1, "ram_gib": 1 / 20, "ssd_tib": 1, "hdd_tib": 1 / 6, "gpu": 55}


def weight(data, column, resource, hour):
    """`column` is `reservation_gcu` or `usage_gcu`."""
    rows = [
        row for row in data.resource_weights if row.resource == resource and row.valid_from <= hour.date()
    ]
    if not rows:
        return DEFAULTS[resource]
    newest = max(rows, key=lambda row: row.valid_from)
    return getattr(newest, column) / newest.units


def weighted_usage(data, row, resources):
    return sum(getattr(row, name) * weight(data, "usage_gcu", name, row.hour) for name in resources)
