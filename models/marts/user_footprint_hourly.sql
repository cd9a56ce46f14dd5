-- Grain: hour, cluster, user.
{{ config(event_time='hour') }}

with holdings as (select * from {{ ref('wattshare', last_net_cost_stage()) }}),

rates as (select * from {{ ref('wattshare', 'location_rates') }})

select
    holdings.hour,
    holdings.cluster_id,
    holdings.user_id,
    holdings.it_kwh,
    holdings.it_kwh * rates.facility_kwh_rate as facility_kwh,
    holdings.it_kwh * rates.location_kgco2e_rate as location_kgco2e
from holdings
inner join rates on holdings.hour = rates.hour and holdings.cluster_id = rates.cluster_id
where holdings.it_kwh <> 0
