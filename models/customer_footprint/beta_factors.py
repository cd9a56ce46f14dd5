"""Beta scales the billed figures so that customers carry the footprint of all cloud users.

beta = cloud users' amount / amount on all billed rows, across all products

Grain: month. `beta_factors_sql` is the same equation, for engines without Python models.
"""

from typing import Any

MEASURES = {
    "beta": "location_kgco2e",
    "energy_beta": "it_kwh",
    "facility_beta": "facility_kwh",
    "market_beta": "market_kgco2e",
    "carbon_free_beta": "carbon_free_kwh",
    "embodied_beta": "embodied_kgco2e",
    "scope1_beta": "scope1_kgco2e",
    "other_scope3_beta": "other_scope3_kgco2e",
    "water_beta": "water_litres",
}


def model(dbt: Any, session: Any) -> Any:
    totals = dbt.ref("wattshare", "cloud_totals")

    factors = totals.filter("is_billed").project(
        "*, case when remainder_goes = 'by_beta' then cloud_amount / billed_amount else 1 end as factor"
    )
    columns = [f"max(factor) filter (measure = '{measure}') as {name}" for name, measure in MEASURES.items()]
    return factors.aggregate(", ".join(["month", *columns]))
