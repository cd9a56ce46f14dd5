import pytest

from fleets import build_inputs

AT = "2025-01-10 10:00"


def test_unused_gcus_belong_to_whoever_pays_for_them(tmp_path):
    """20 GCUs are reserved of a shared machine that idles at 2 kW, so each costs 0.1 kWh."""
    built = build_inputs(
        tmp_path,
        clusters="cluster_id,region,country,default_pue\nc,r,XX,1.5",
        annual_grid_intensity="country,year,gco2e_per_kwh\nXX,2025,1000",
        machines="machine_id,cluster_id,owner_id,idle_watts\npool,c,,2000\nown,c,ml,500",
        machine_power=f"machine_id,sampled_at,watts\npool,{AT},2500\nown,{AT},900",
        machine_usage=f"machine_id,hour,user_id,gcu\npool,{AT},ml,1\nown,{AT},ml,30\npool,{AT},db,2",
        # Open since long before the data, which must not make rows for all the hours between.
        reservations="cluster_id,start_at,user_id,gcu\nc,1990-01-01,ml,10\nc,1990-01-01,db,10",
        service_units="provider_id,unit,gcu\ndb,node,5",
        service_reservations=f"cluster_id,hour,provider_id,unit,user_id,quantity\nc,{AT},db,node,shop,2",
        service_usage=f"cluster_id,hour,provider_id,user_id,gcu\nc,{AT},db,shop,2",
    )

    rows = built.query("select * exclude (day, cluster_id) from reserved_capacity")
    assert {user: figures for user, *figures in rows} == {
        "ml": pytest.approx([10, 9, 0.9, 1.35]),
        "shop": pytest.approx([10, 8, 0.8, 1.2]),
    }
    assert built.messages["stg_reservations"] == "2 of 2 days"
