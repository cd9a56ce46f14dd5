"""The inputs that go beyond the paper, added to a finished draft."""

from datetime import datetime

from oracle.generator.draft import DAY, HOUR, MINUTE, NEW_YEAR
from oracle.generator.sites import ZERO_CARBON_CLUSTER

# EU spans two countries and three grids. The other markets are their clusters' countries.
MARKETS = {"b": "EU", "B": "EU", "b2": "EU"}
RESIDUAL_YEARS = {"EU": [2024, 2025], "NO": [2021, 2023], "NA": [2025]}


def add(draft):
    _columns(draft)
    _lifetimes(draft)
    _contracts(draft)
    _other_emissions(draft)
    for resource, units in [("ram_gib", 16), ("hdd_tib", 5), ("gpu", 1)]:
        weights = {"reservation_gcu": draft.amount(9, low=1), "usage_gcu": draft.amount(9, low=1)}
        draft.add("resource_weights", resource=resource, valid_from=NEW_YEAR.date(), units=units, **weights)


def _columns(draft):
    tables = draft.tables
    for row in tables["clusters"]:
        row["market"] = MARKETS.get(row["cluster_id"])
        row["litres_per_kwh"] = None if row["cluster_id"] == ZERO_CARBON_CLUSTER else draft.amount(2)
    for row in tables["grid_intensity"]:
        row["carbon_free_share"] = draft.amount(1, empty=0.2, zero=0.05)
    for row in tables["annual_grid_intensity"]:
        lacking = row["country"] == "IS" or (row["country"], row["year"]) in [("NO", 2025), ("NA", 2024)]
        row["upstream_gco2e_per_kwh"] = None if lacking else draft.amount(90)
    # Derived, not drawn, so that a row given both as an hour and as an interval still agrees.
    for row in tables["machine_usage"]:
        digits = round(row["gcu"] * 1000) + len(row["user_id"])
        row.update(gpu=[None, 0, 0.5, None, 2][digits % 5], ram_gib=[None, 8, 96.5][digits % 3])
    for row in tables["reservations"]:
        row["gpu"] = [1, None, 0, None, 0.25][round((row["gcu"] or 0) * 1000 + len(row["user_id"])) % 5]
    for row in tables["service_units"]:
        row["gpu"] = 0.125 if row["unit"] == "node" else None
    for row in tables["skus"]:
        if row["provider_id"] in ("vm", "vm-agents"):
            row["energy_weight"] = 0 if row["sku_id"] == "vpn" else draft.amount(3, low=0.1)


def _lifetimes(draft):
    for index, row in enumerate(draft.tables["machines"]):
        years = draft.choice([None, 3, 5.5])
        moment = draft.choice(draft.hours) + 25 * MINUTE
        row["embodied_kgco2e"] = draft.amount(3000, low=500, empty=0.1)
        row["lifetime_years"] = years
        # Unknown, starting or ending mid-hour, long over, or under way.
        starts = [
            None,
            moment,
            moment - (years or 4) * 365.25 * DAY,
            None,
            datetime(2012, 1, 1),
            datetime(2023, 6, 1),
        ]
        row["in_service_at"] = starts[index % len(starts)]


def _periods(draft):
    moment = draft.choice(draft.hours) + 10 * MINUTE
    return [
        (datetime(2024, 1, 1), NEW_YEAR),
        (draft.hours[0] - DAY, draft.hours[-1] + DAY),
        (moment, moment + draft.randint(5, 900) * MINUTE),
        (moment + HOUR, moment + HOUR),
    ]


def _contracts(draft):
    for market, years in RESIDUAL_YEARS.items():
        for year in years:
            draft.add("residual_mix", market=market, year=year, gco2e_per_kwh=draft.amount(800, low=200))
    # Kilowatts per machine: NO has a surplus, the others fall short, and nobody is in Atlantis.
    for market, supply in {"EU": 0.02, "NO": 0.1, "NA": 0.005, "Atlantis": 1}.items():
        for kind in ("certificate", "contract", None, "supplier"):
            for start, end in draft.sample(_periods(draft), 2):
                kwh_per_hour = supply * len(draft.tables["machines"]) * draft.random()
                draft.add(
                    "energy_contracts",
                    contract_id=f"{len(draft.tables['energy_contracts']):03}",
                    market=market,
                    start_at=start,
                    end_at=end,
                    kwh=round(kwh_per_hour * max(1, (end - start) / HOUR), 3),
                    gco2e_per_kwh=draft.amount(900, zero=0.5),
                    kind=kind,
                )


def _other_emissions(draft):
    def emit(scope, category, cluster_id, start, end):
        kg = round(draft.uniform(0.01, 0.3) * max(1, (end - start) / HOUR), 3)
        row = {"scope": scope, "category": category, "cluster_id": cluster_id, "kgco2e": kg}
        draft.add("other_emissions", **row, start_at=start, end_at=end)

    for cluster_id in (None, "a", "01", "empty"):
        emit(3, "building", cluster_id, datetime(2015, 1, 1), datetime(2035, 1, 1))
        for period in _periods(draft):
            emit(draft.choice([1, 1, 3]), "diesel", cluster_id, *period)
    emit(1, "leak on a day without data", None, draft.missing_day, draft.missing_day + DAY)
    draft.tables["other_emissions"].append(dict(draft.tables["other_emissions"][0]))
