"""Four sites on unlike grids, with their hourly PUE and carbon intensity."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from random import Random

from wattshare.demo.period import DAY, HOUR, HOURS, START, Row, Tables, stamp, wave


def _solar(local: datetime) -> float:
    return 0.42 + 0.46 * min(1, 1.5 * max(0, wave(local, 13)))


def _wind(local: datetime) -> float:
    """Weather fronts pass every few days, and the second week is calmer than the first."""
    days = (local - START) / DAY
    return 0.74 - 0.012 * days + 0.16 * math.sin(days / 3.7 * math.tau) + 0.04 * wave(local, 13)


def _hydro(local: datetime) -> float:
    return 0.975 + 0.008 * wave(local, 15)


def _gas(local: datetime) -> float:
    return 0.015 + 0.05 * max(0, wave(local, 13))


@dataclass(frozen=True)
class Site:
    cluster_id: str
    region: str
    grid_zone: str
    country: str
    utc_offset: int
    pue: float
    litres_per_kwh: float
    demand: float
    carbon_free_share: Callable[[datetime], float]
    fossil_gco2e_per_kwh: float

    def local(self, hour: datetime) -> datetime:
        return hour + self.utc_offset * HOUR


SITES = {
    site.cluster_id: site
    for site in [
        Site("sjc", "us-west", "US-CAL-CISO", "US", -7, 1.28, 1.1, 1.0, _solar, 440),
        Site("aar", "eu-west", "DK-DK1", "DK", 2, 1.18, 0.3, 0.95, _wind, 520),
        Site("osl", "eu-north", "NO-NO1", "NO", 2, 1.11, 0.05, 0.7, _hydro, 480),
        Site("sin", "asia-southeast", "SG", "SG", 8, 1.46, 2.1, 0.8, _gas, 415),
    ]
}

GRID_FEED_OUTAGE = {("aar", datetime(2025, 5, 29, hour)) for hour in range(2, 7)}
FACILITY_METER_OUTAGE = {("sin", datetime(2025, 6, 4, hour)) for hour in range(9, 12)}


def tables(random: Random) -> Tables:
    pue: list[Row] = []
    grid: list[Row] = []
    for site in SITES.values():
        for hour in HOURS:
            local = site.local(hour)
            # Cooling works hardest in the afternoon.
            overhead = (site.pue - 1) * (1 + 0.15 * wave(local, 15)) * random.uniform(0.97, 1.03)
            fossil = min(1, (1 - site.carbon_free_share(local)) * random.uniform(0.98, 1.02))
            if (site.cluster_id, hour) not in FACILITY_METER_OUTAGE:
                pue.append(
                    {"cluster_id": site.cluster_id, "hour": stamp(hour), "pue": round(1 + overhead, 3)}
                )
            if (site.cluster_id, hour) not in GRID_FEED_OUTAGE:
                grid.append(
                    {
                        "grid_zone": site.grid_zone,
                        "hour": stamp(hour),
                        "gco2e_per_kwh": round(fossil * site.fossil_gco2e_per_kwh, 1),
                        "carbon_free_share": round(1 - fossil, 3),
                    }
                )
    clusters: list[Row] = [
        {
            "cluster_id": site.cluster_id,
            "region": site.region,
            "grid_zone": site.grid_zone,
            "country": site.country,
            "default_pue": site.pue,
            "market": site.country,
            "litres_per_kwh": site.litres_per_kwh,
        }
        for site in SITES.values()
    ]
    return {"clusters": clusters, "pue": pue, "grid_intensity": grid}
