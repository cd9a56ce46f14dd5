-- Each machine's dynamic energy, split by the usage on it (the paper's D).
-- Grain: hour, cluster, user.
{{ config(event_time='hour', meta={'batch_rows': 1.3e7}) }}

with machine_energy as (select * from {{ ref('wattshare', 'machine_energy') }}),

machine_usage as (select * from {{ ref('wattshare', 'driven_usage') }}),

shared_out as (
    select
        machine_energy.hour,
        machine_energy.cluster_id,
        machine_energy.is_estimated,
        machine_energy.owner_id is null as is_shared,
        machine_usage.user_id,
        machine_usage.gcu,
        coalesce(
            machine_energy.dynamic_kwh * (machine_usage.driver / nullif(machine_energy.usage_driver, 0)), 0
        ) as it_kwh
    from machine_usage
    inner join machine_energy
        on machine_usage.machine_id = machine_energy.machine_id and machine_usage.hour = machine_energy.hour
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
