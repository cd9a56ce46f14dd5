"""Reservations, and what users hold and use through major services."""

from oracle.generator.draft import DAY, GROUPS, HOUR, MINUTE, NAMES
from oracle.generator.sites import WITH_MACHINES

MAJOR_PROVIDERS = ["table", "table-prod", "disk", "blob"]
UNITS = [
    ("table", "node", {"gcu": 4, "ram_gib": 16}),
    ("table-prod", "node", {"gcu": 4, "ram_gib": 16}),
    ("table", "TiB", {"gcu": 0.1, "ssd_tib": 0.2, "hdd_tib": 3}),
    ("disk", "TiB", {"hdd_tib": 1.5}),
    ("disk", "token", {}),
]


def add(draft):
    for group, user in GROUPS.items():
        draft.add("production_groups", production_group=group, user_id=user)
    draft.add("users", user_id="console", is_cloud="true")
    draft.add("users", user_id="disk", is_cloud="false", is_storage_service="true")
    # `users` is the one input in which a group is not mapped, so ads is no cloud user.
    draft.add("users", user_id="ads-batch", is_cloud="true")
    for provider, unit, resources in UNITS:
        draft.add("service_units", provider_id=provider, unit=unit, **resources)

    for cluster_id in [*WITH_MACHINES, "empty", "nowhere"]:
        for hour in draft.hours:
            if cluster_id in WITH_MACHINES or draft.chance(0.1):
                _hour(draft, cluster_id, hour)
    for cluster_id in WITH_MACHINES[:2]:
        for start, end in [
            (draft.hours[0] - 3 * DAY, draft.hours[-4] + 10 * MINUTE),
            (draft.choice(draft.hours) + 7 * MINUTE, None),
            (draft.hours[-1] + DAY, None),
        ]:
            _reservation(draft, cluster_id, draft.choice(NAMES), start, end)
            _service_reservation(draft, cluster_id, start, end)
            _service_usage(draft, cluster_id, "disk", draft.choice(NAMES), start, end)


def _hour(draft, cluster_id, hour):
    limit = draft.hours[-1] + 3 * HOUR
    if draft.chance(0.75):
        for user in [*draft.sample(NAMES, draft.randint(0, 4)), *draft.sample(MAJOR_PROVIDERS, 1)]:
            _reservation(draft, cluster_id, user, *draft.span(hour, limit))
        for _ in range(draft.choice([0, 0, 1, 3])):
            _service_reservation(draft, cluster_id, *draft.span(hour, limit))
    for provider in draft.sample(MAJOR_PROVIDERS, 2):
        for user in [*draft.sample(NAMES, draft.randint(0, 2)), draft.choice(MAJOR_PROVIDERS)]:
            _service_usage(draft, cluster_id, provider, user, *draft.span(hour, limit))


def _resources(draft, **highest):
    nothing = draft.chance(0.1)
    return {name: draft.amount(0 if nothing else high, empty=0.2) for name, high in highest.items()}


def _reservation(draft, cluster_id, user, start, end):
    amounts = _resources(draft, gcu=40, ram_gib=400, ssd_tib=8, hdd_tib=50)
    draft.add_over("reservations", {"cluster_id": cluster_id, "user_id": user}, start, end, **amounts)


def _service_reservation(draft, cluster_id, start, end):
    provider, unit, _ = draft.choice(UNITS)
    user = draft.choice([*NAMES, *MAJOR_PROVIDERS * 2])
    ids = {"cluster_id": cluster_id, "provider_id": provider, "unit": unit, "user_id": user}
    draft.add_over("service_reservations", ids, start, end, quantity=draft.amount(8, zero=0.1))


def _service_usage(draft, cluster_id, provider, user, start, end):
    ids = {"cluster_id": cluster_id, "provider_id": provider, "user_id": user}
    draft.add_over("service_usage", ids, start, end, **_resources(draft, gcu=4, ssd_tib=2, hdd_tib=20))
