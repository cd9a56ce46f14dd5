"""Rounding never picks a branch."""

import pytest

from fleets import build_inputs

pytestmark = pytest.mark.xdist_group("rounding")

AT = "2025-01-10 10:00"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    samples = "\n".join(f"steady,2025-01-10 10:{minute:02},100.1" for minute in range(0, 60, 5))
    return build_inputs(
        tmp_path_factory.mktemp("rounding"),
        clusters="cluster_id,region,country,default_pue\nclean,north,NO,1\ndirty,south,XX,1",
        annual_grid_intensity="country,year,gco2e_per_kwh\nNO,2025,0\nXX,2025,1000",
        machines="machine_id,cluster_id,owner_id,idle_watts\nown,clean,p,1000\npool,dirty,,1000\nsteady,clean,q,100.1",
        machine_power=f"machine_id,sampled_at,watts\nown,{AT},1000\npool,{AT},1000\n{samples}",
        reservations=f"cluster_id,hour,user_id,gcu\ndirty,{AT},p,0.9",
        service_units="provider_id,unit,gcu\np,slice,0.3",
        service_reservations=f"cluster_id,hour,provider_id,unit,user_id,quantity\ndirty,{AT},p,slice,ops,3",
        users="user_id,is_cloud\nops,true",
        skus="sku_id,product,provider_id,list_price\nvm,VM,p,1\nthird,Thirds,q,0.6666666666666666",
        billing_usage="day,billing_account_id,sku_id,region,quantity\n2025-01-10,acme,vm,north,1\n"
        + "\n".join(f"2025-01-10,refunded,third,north,{quantity}" for quantity in [1, 1, 1, -3]),
    )


def test_a_reservation_that_is_all_handed_out_leaves_no_carbon_for_beta_to_scale(built):
    """3 x 0.3 is less than 0.9 in binary."""
    assert built.query("select beta from beta_factors") == [(1,)]
    assert built.query(
        "select unbilled from reconciliation where stage = 'customer_footprint' and measure = 'location_kgco2e'"
    ) == [(1,)]


def test_a_refunded_customer_carries_nothing(built):
    assert built.query("select billing_account_id from customer_footprint") == [("acme",)]


def test_samples_at_the_idle_rating_have_no_dynamic_part(built):
    assert built.query("select sum(dynamic_kwh) from user_energy_stages") == [(0,)]
