-- Each machine's dynamic energy, split by the usage on it (the paper's D).
-- Grain: hour, cluster, user.
{{ config(event_time='hour', meta={'batch_rows': 2.5e7}) }}

with machines as (
    select
        hour,
        machine_id,
        cluster_id,
        is_estimated,
        owner_id is null as is_shared,
        case when usage_driver > 0 then dynamic_kwh / usage_driver else 0 end as kwh_per_driver
    from {{ ref('wattshare', 'machine_energy') }}
),

machine_usage as (select * from {{ ref('wattshare', 'driven_usage') }}),

shared_out as (
    select
        machines.hour,
        machines.cluster_id,
        machine_usage.user_id,
        machines.is_estimated,
        machines.is_shared,
        machine_usage.gcu,
        machine_usage.driver * machines.kwh_per_driver as it_kwh
    from machine_usage
    inner join machines on machine_usage.machine_id = machines.machine_id and machine_usage.hour = machines.hour
)

select
    hour,
    cluster_id,
    user_id,
    sum(gcu) as usage_gcu,
    sum(case when is_shared then gcu else 0 end) as shared_usage_gcu,
    sum(it_kwh) as it_kwh,
    sum(case when is_estimated then it_kwh else 0 end) as estimated_it_kwh
from shared_out
group by hour, cluster_id, user_id
