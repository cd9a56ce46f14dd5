-- Each machine's dynamic energy, times the workload's part of all usage on it.
-- Grain: hour, cluster, user and workload may repeat, and their rows are to be added.
{{ config(materialized='ephemeral') }}

with machines as (
    select
        hour,
        machine_id,
        cluster_id,
        is_estimated,
        margin_share,
        case when usage_driver > 0 then dynamic_kwh / usage_driver else 0 end as kwh_per_driver
    from {{ same_day(ref('wattshare', 'machine_energy')) }}
),

machine_usage as (select * from {{ same_day(ref('wattshare', 'stg_machine_usage')) }}),

weights as (select * from {{ same_day(ref('wattshare', 'daily_weights'), 'day') }}),  -- noqa: ST03

shared_out as (
    select
        machines.*,
        machine_usage.user_id,
        machine_usage.workload_id,
        machine_usage.gcu,
        {{ dynamic_driver('machine_usage.') }} * machines.kwh_per_driver as it_kwh
    from machine_usage
    inner join machines on machine_usage.machine_id = machines.machine_id and machine_usage.hour = machines.hour
    {{ join_driver_weights('machine_usage') }}
)

select
    hour,
    cluster_id,
    user_id,
    workload_id,
    false as is_idle,
    gcu as gcu_hours,
    it_kwh,
    case when is_estimated then it_kwh else 0 end as estimated_it_kwh,
    0e0 as embodied_kgco2e,
    it_kwh * margin_share as it_kwh_margin
from shared_out
