"""The data of the charts over time. templates/page.js draws them."""

from wattshare.database import Row
from wattshare.report.figures import Figures

_OVERHEAD = "facility_kwh - it_kwh"
_SCOPES = {"scope1": "Scope 1", "location": "Scope 2", "scope3": "Scope 3"}


def fleet_power(figures: Figures) -> Row | None:
    series = {"idle": ("Idle", "idle_kwh"), "dynamic": ("Dynamic", "dynamic_kwh")}
    return _power(figures, "cluster_energy_hourly", series)


def user_power(figures: Figures) -> Row | None:
    return _power(figures, "user_footprint_hourly", {"dynamic": ("Machines", "it_kwh")})


def _power(figures: Figures, mart: str, series: dict[str, tuple[str, str]]) -> Row | None:
    series = series | {"overhead": ("Overhead", _OVERHEAD)}
    sums = ", ".join(f'sum({kwh}) as "{kind}"' for kind, (_, kwh) in series.items())
    rows = figures.rows(mart, f"select hour, {sums} from narrowed group by hour order by hour", "hour")
    if not rows:
        return None
    return {
        "hours": [f"{row['hour']:%Y-%m-%d %H:%M}" for row in rows],
        "series": [
            {"kind": kind, "name": name, "values": [rounded(row[kind]) for row in rows]}
            for kind, (name, _) in series.items()
        ],
    }


def trend(sections: list[Row]) -> Row | None:
    """Emissions by month, for each scope that has input."""
    if len(sections) < 2:
        return None
    series = [
        {
            "kind": kind,
            "name": name,
            "values": [rounded(each["totals"][f"{kind}_kgco2e"]) for each in sections],
        }
        for kind, name in _SCOPES.items()
        if all(each["totals"][f"{kind}_kgco2e"] is not None for each in sections)
    ]
    months = [f"{each['month']:%b %Y}{'' if each['coverage'].is_whole else '*'}" for each in sections]
    return {"months": months, "series": series}


def rounded(value: float) -> float:
    """More digits would only make the page larger."""
    return float(f"{value:.6g}")
