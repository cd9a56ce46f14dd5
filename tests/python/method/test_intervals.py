"""Usage and reservations given as intervals, and local times."""

import pytest

from fleets import build_inputs


def test_intervals_are_shared_over_hours_by_overlap(tmp_path):
    """A shared machine idles at 6 kW from 22:00 to 02:00 UTC. All times here are India's, UTC+05:30."""
    built = build_inputs(
        tmp_path,
        {"timezone": "Asia/Kolkata"},
        clusters="cluster_id,region,country,default_pue\nc,r,XX,1",
        annual_grid_intensity="country,year,gco2e_per_kwh\nXX,2024,1000",
        machines="machine_id,cluster_id,idle_watts\nm,c,6000",
        machine_power="machine_id,sampled_at,watts\n"
        + "\n".join(f"m,2024-07-01 0{h}:30,6000" for h in "3456"),
        reservations="""
            cluster_id,hour,start_at,end_at,user_id,gcu
            c,,2024-07-01 03:30,,open,1
            c,,2024-07-01 03:30,2024-07-01 04:00,twice,2
            c,,2024-07-01 03:30,2024-07-01 04:00,twice,2
            c,,2024-07-01 03:45,2024-07-01 04:15,twice,2
            c,2024-07-01 05:00,,,local,4""",
    )

    rows = built.query("select hour(hour), user_id, it_kwh from user_footprint_hourly")
    assert {(hour, user): kwh for hour, user, kwh in rows} == pytest.approx(
        {
            (22, "open"): 2,
            (22, "twice"): 4,
            (23, "open"): 2,
            (23, "local"): 4,
            (0, "open"): 2,
            (0, "local"): 4,
            (1, "open"): 6,
        }
    )
