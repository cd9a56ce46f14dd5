"""The rules that hold between rows of different keys or inputs."""

from collections.abc import Sequence

from wattshare.checking.rows import disagreements
from wattshare.checking.rule import PLACE, Rule

_RESOURCES = ["gcu", "ram_gib", "ssd_tib", "hdd_tib", "gpu"]


def _mapped(name: str) -> str:
    """An input with production groups replaced by their users in `provider_id`."""
    return f"""(select given.* replace (coalesce(groups.user_id, given.provider_id) as provider_id),
            given.provider_id as written_provider
        from {name} as given
        left join (select production_group, min(user_id) as user_id from production_groups group by all)
            as groups on given.provider_id = groups.production_group)"""


def _absent(rows: str, known: str, names: Sequence[str]) -> str:
    """The first row of each name that `known` lacks, with the number of rows that have it."""
    columns = ", ".join(names)
    return f"""select min({PLACE}) as place, {columns}, count(*) as row_count
        from {rows} anti join {known} using ({columns})
        where {" and ".join(f"{name} is not null" for name in names)} group by all"""


def _unknown_cluster(name: str, warning: str | None = None) -> Rule:
    query = _absent(name, "clusters", ["cluster_id"])
    cause = "unknown cluster {cluster_id} (rows: {row_count})"
    remedy = "Add it to clusters, or mend the name." + (
        " Until then these rows are left out." if warning else ""
    )
    return Rule(name, query, cause, remedy, ["clusters"], warning)


_OVERLAPS = f"""
    with periods as (
        select min({PLACE}) as place, machine_id, coalesce(valid_from, '-infinity') as since,
            max(coalesce(valid_to, 'infinity')) as until
        from machines
        where _problems is null and machine_id is not null and since < coalesce(valid_to, 'infinity')
        group by machine_id, since
    )
    select place, machine_id, since, arg_max(place, until) over earlier as other
    from periods
    window earlier as (
        partition by machine_id order by since rows between unbounded preceding and 1 preceding)
    qualify since < max(until) over earlier"""

_UNITS = f"""select {PLACE} as place, provider_id, unit, written_provider,
        {", ".join(f"coalesce({name}, 0) as {name}" for name in _RESOURCES)}
    from {_mapped("service_units")} where _problems is null
    qualify row_number() over (partition by written_provider, unit order by place) = 1"""

_PARTLY_WEIGHTED = f"""
    select {PLACE} as place, sku_id, provider_id, energy_weight from {_mapped("skus")}
    where _problems is null and not coalesce(is_commitment, false) and provider_id is not null
    qualify energy_weight is null and count(energy_weight) over (partition by provider_id) > 0"""

_PRICED = f"""(
    select {PLACE} as place, sku_id, list_cost,
        coalesce(list_cost, list_price, energy_weight) is null as is_unpriced,
        coalesce(quantity * energy_weight, list_cost, quantity * list_price) as amount
    from billing_usage
    join (
        select sku_id, max(list_price) as list_price, max(energy_weight) as energy_weight from skus
        group by all having not bool_or(coalesce(is_commitment, false) or _problems is not null)
    ) as skus using (sku_id)
    where _problems is null)"""

RULES = [
    Rule(
        "machines",
        _OVERLAPS,
        "overlapping validity of machine {machine_id}: {other} is still valid at {since}",
        "End the earlier row, by its valid_to, when this one starts.",
    ),
    _unknown_cluster("machines"),
    _unknown_cluster("other_emissions"),
    *(
        _unknown_cluster(name, "unknown_cluster")
        for name in ("reservations", "service_usage", "service_reservations")
    ),
    Rule(
        "service_reservations",
        _absent(_mapped("service_reservations"), _mapped("service_units"), ["provider_id", "unit"]),
        "the unit {unit} of provider {provider_id} is missing from service_units (rows: {row_count})",
        "Add it there, with the resources behind one unit.",
        ["service_units", "production_groups"],
    ),
    Rule(
        "service_units",
        disagreements(_UNITS, ["provider_id", "unit"], _RESOURCES),
        "conflicting rows for the unit {unit} of {provider_id} and its production groups: "
        "{differing} is {here} here and {there} in {first}",
        "Make them agree, or keep one.",
    ),
    Rule(
        "skus",
        _PARTLY_WEIGHTED,
        "SKU {sku_id} has no energy_weight, but other SKUs of provider {provider_id} have one",
        "Give it for all of the provider's SKUs, or for none.",
        ["production_groups"],
    ),
    Rule(
        "billing_usage",
        f"""select min(place) as place, sku_id, count(*) as row_count from {_PRICED}
        where is_unpriced group by all""",
        "SKU {sku_id} has neither a list cost nor a list price (rows: {row_count})",
        "Give list_cost here, or list_price or energy_weight in skus.",
    ),
    Rule(
        "billing_usage",
        f"""select place, sku_id, amount from {_PRICED}
        where abs(amount) >= 1e15 and isfinite(amount) and amount is distinct from list_cost""",
        "SKU {sku_id} costs or weighs too much: {amount}",
        "Use a larger unit.",
    ),
    Rule(
        "billing_usage",
        _absent("billing_usage", "skus", ["sku_id"]),
        "unknown SKU {sku_id} (rows: {row_count})",
        "Add it to skus. Until then these rows are left out.",
        ["skus"],
        "unknown_sku",
    ),
    Rule(
        "energy_contracts",
        _absent("energy_contracts", "(select coalesce(market, country) as market from clusters)", ["market"]),
        "no cluster is in the market {market} (rows: {row_count})",
        "Mend the name, or set market in clusters. Until then these contracts cover nothing.",
        ["clusters"],
        "unknown_market",
    ),
]
