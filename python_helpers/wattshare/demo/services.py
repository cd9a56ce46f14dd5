"""Shared services: two major ones that meter their users, and a chain of minor ones that only charge them."""

from collections import defaultdict
from datetime import datetime
from random import Random

from wattshare.demo.period import DAY, DAYS, END, START, Row, Tables, interval, stamp
from wattshare.demo.sites import SITES
from wattshare.demo.workloads import Usage

# Per site.
DATABASE_INSTANCES = {"cloud-sql": 3, "search-web": 2, "payments": 1}
STORED_TIB = {"cloud-storage": 170, "video": 130, "ml-training": 45, "logs": 25}

CORES_PER_INSTANCE = 4
RAW_TIB_PER_STORED_TIB = 1.4
OBJECT_STORE_CORES_PER_TIB = 0.03
# The rest of the database's cores go on replication and backups, which it keeps.
METERED_SHARE_OF_DATABASE = 0.88

# Daily charges. The queue's main customer is logs, whose main customer is monitoring.
MINOR_SERVICES = {
    ("messaging", "queue"): {"logs": 55, "payments": 20, "video": 15},
    ("log-ingestion", "logs"): {"monitoring": 110, "search": 60, "cloud-vm": 40, "cloud-console": 15},
    ("metrics", "monitoring"): {"search": 55, "video": 40, "cloud-vm": 45, "payments": 25, "ml-research": 15},
}
BASE_COSTS = {"queue": 92, "logs": 180, "monitoring": 85}


def stored_tib(cluster_id: str, user_id: str, day: datetime) -> float:
    return STORED_TIB[user_id] * SITES[cluster_id].demand * (1 + 0.003 * (day - START).days)


def tables(usage: list[Usage], random: Random) -> Tables:
    return {
        "service_usage": _object_store_usage() + _database_usage(usage, random),
        "service_units": [
            {
                "provider_id": "database",
                "unit": "instance",
                "gcu": CORES_PER_INSTANCE,
                "ram_gib": 16,
                "ssd_tib": 0.8,
            },
            {
                "provider_id": "object-store",
                "unit": "TiB",
                "gcu": OBJECT_STORE_CORES_PER_TIB,
                "hdd_tib": RAW_TIB_PER_STORED_TIB,
            },
        ],
        "service_reservations": _reservations(),
        **_ledgers(random),
    }


def _object_store_usage() -> list[Row]:
    return [
        {
            "cluster_id": cluster_id,
            **interval(day, day + DAY),
            "provider_id": "object-store",
            "user_id": user_id,
            "gcu": round(stored_tib(cluster_id, user_id, day) * OBJECT_STORE_CORES_PER_TIB, 2),
            "hdd_tib": round(stored_tib(cluster_id, user_id, day) * RAW_TIB_PER_STORED_TIB, 1),
        }
        for cluster_id in SITES
        for day in DAYS
        for user_id in STORED_TIB
    ]


def _database_usage(usage: list[Usage], random: Random) -> list[Row]:
    rows: list[Row] = []
    for item in usage:
        if item.job.name != "database":
            continue
        weights = {user_id: count * random.uniform(0.8, 1.2) for user_id, count in DATABASE_INSTANCES.items()}
        rows += [
            {
                "cluster_id": item.machine.cluster_id,
                "hour": stamp(item.hour),
                "provider_id": "database",
                "user_id": user_id,
                "gcu": round(item.cores * METERED_SHARE_OF_DATABASE * weight / sum(weights.values()), 1),
            }
            for user_id, weight in weights.items()
        ]
    return rows


def _reservations() -> list[Row]:
    rows: list[Row] = []
    for cluster_id in SITES:
        quotas = {user_id: round(1.08 * stored_tib(cluster_id, user_id, END)) for user_id in STORED_TIB}
        for provider_id, unit, held in [
            ("database", "instance", DATABASE_INSTANCES),
            ("object-store", "TiB", quotas),
        ]:
            rows += [
                {
                    "cluster_id": cluster_id,
                    **interval(START, END),
                    "provider_id": provider_id,
                    "unit": unit,
                    "user_id": user_id,
                    "quantity": quantity,
                }
                for user_id, quantity in held.items()
            ]
    return rows


def _ledgers(random: Random) -> Tables:
    ledgers: Tables = defaultdict(list)
    for day in DAYS:
        for (service, provider_id), customers in MINOR_SERVICES.items():
            cents = {
                user_id: round(100 * mean * random.uniform(0.92, 1.08)) for user_id, mean in customers.items()
            }
            cents[provider_id] = -sum(cents.values())
            ledgers["net_costs"] += [
                {"day": day.date(), "service": service, "user_id": user_id, "net_cost": f"{amount / 100:.2f}"}
                for user_id, amount in cents.items()
            ]
        ledgers["base_costs"] += [
            {"day": day.date(), "user_id": user_id, "cost": cost} for user_id, cost in BASE_COSTS.items()
        ]
    return ledgers
