"""Clusters, PUE and grids."""

from datetime import UTC, timedelta, timezone

from oracle.generator.draft import MINUTE

CLUSTERS = [
    ("a", "north", "NO-NO1", "NO"),
    ("b", "west", "DE", "DE"),
    ("B", "west", "NL", "NL"),
    ("01", "south", None, "NA"),
    ("1", "île d'or", "IS", "IS"),
    ("b2", "east", "DE-2", "DE"),
    ("empty", "void", "NL", "NL"),
]
WITH_MACHINES = [cluster[0] for cluster in CLUSTERS[:-1]]
ZERO_CARBON_CLUSTER, ZERO_CARBON_REGION = "1", "île d'or"
# DE has only earlier years, and NL a later one that must not be used.
YEARS = {"NO": [2024, 2025], "DE": [2022, 2023], "NL": [2024, 2026], "NA": [2024, 2025], "IS": [2020]}
INDIA = timezone(timedelta(hours=5, minutes=30))


def add(draft):
    for cluster_id, region, zone, country in CLUSTERS:
        pue = draft.amount(1.8, low=1)
        draft.add(
            "clusters", cluster_id=cluster_id, region=region, grid_zone=zone, country=country, default_pue=pue
        )
        for moment in _readings(draft):
            draft.add("pue", cluster_id=cluster_id, hour=moment, pue=draft.amount(1.6, low=1, empty=0.1))
    for zone in dict.fromkeys(cluster[2] for cluster in CLUSTERS if cluster[2]):
        for moment in _readings(draft):
            grams = 0 if zone == "IS" else draft.amount(700, empty=0.05, zero=0.05)
            draft.add("grid_intensity", grid_zone=zone, hour=moment, gco2e_per_kwh=grams)
    for country, years in YEARS.items():
        for year in years:
            grams = 0 if country == "IS" else draft.amount(700, low=20)
            draft.add("annual_grid_intensity", country=country, year=year, gco2e_per_kwh=grams)


def _readings(draft):
    """None, one or several times in each hour, each with an offset."""
    for hour in draft.hours:
        for minute in draft.choice([[], [0], [0], [0], [30], [0, 15, 30, 45]]):
            moment = (hour + minute * MINUTE).replace(tzinfo=UTC)
            yield moment.astimezone(draft.choice([UTC, UTC, INDIA])).isoformat().replace("+00:00", "Z")
