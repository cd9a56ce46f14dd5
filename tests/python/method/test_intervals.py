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


def test_rows_that_meet_in_an_hour_become_one_beside_rows_that_do_not(tmp_path):
    built = build_inputs(
        tmp_path,
        clusters="cluster_id,region,country,default_pue\nc,r,XX,1",
        annual_grid_intensity="country,year,gco2e_per_kwh\nXX,2024,1000",
        machines="machine_id,cluster_id,idle_watts\nm,c,100",
        machine_power="machine_id,sampled_at,watts\nm,2024-07-01 23:00,100\nm,2024-07-02 00:00,100",
        production_groups="production_group,user_id\ngroup,parent\nlone_group,lone_parent",
        reservations="""
            cluster_id,hour,start_at,end_at,user_id,gcu,ram_gib
            c,2024-07-01 23:00,,,plain,1,
            c,,2024-07-02 00:00,2024-07-02 01:00,plain,2,3
            c,2024-07-01 23:00:30,,,late,120,
            c,2024-07-01 23:00,,,lone_group,4,
            c,2024-07-01 23:00,,,group,5,
            c,2024-07-01 23:00,,,parent,6,1
            c,2024-07-01 23:00,,,repeated,7,
            c,,2024-07-01 23:00,2024-07-02 00:00,repeated,7,
            c,2024-07-02 00:00,,,repeated,8,
            c,,2024-07-01 23:30,2024-07-02 00:30,overnight,2,
            c,2024-07-02 00:00,,,overnight,9,""",
    )

    rows = built.query(
        "select user_id, hour(hour), gcu, ram_gib from main_wattshare_steps.stg_reservations order by user_id, hour"
    )
    assert rows == [
        ("late", 23, pytest.approx(119), 0),
        ("late", 0, pytest.approx(1), 0),
        ("lone_parent", 23, 4, 0),
        ("overnight", 23, 1, 0),
        ("overnight", 0, 10, 0),
        ("parent", 23, 11, 1),
        ("plain", 23, 1, 0),
        ("plain", 0, 2, 3),
        ("repeated", 23, 7, 0),
        ("repeated", 0, 8, 0),
    ]
