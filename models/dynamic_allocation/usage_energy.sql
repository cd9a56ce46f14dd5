-- The paper's D, before it is added up: each machine's dynamic energy, times the row's part of all usage on it.
-- Grain: hour, machine, user and workload may repeat, and their rows are to be added.
{{ config(materialized='ephemeral') }}

with machines as (
    select
        hour,
        machine_id,
        cluster_id,
        is_estimated,
        margin_share,
        owner_id is null as is_shared,
        case when usage_driver > 0 then dynamic_kwh / usage_driver else 0 end as kwh_per_driver
    from {{ same_day(ref('wattshare', 'machine_energy')) }}
),

machine_usage as (select * from {{ same_day(ref('wattshare', 'stg_machine_usage')) }}),

weights as (select * from {{ same_day(ref('wattshare', 'daily_weights'), 'day') }})  -- noqa: ST03

{% set it_kwh = dynamic_driver('machine_usage.') ~ ' * machines.kwh_per_driver' %}
select
    machines.hour,
    machines.cluster_id,
    machine_usage.user_id,
    machine_usage.workload_id,
    machines.is_shared,
    machine_usage.gcu,
    {{ it_kwh }} as it_kwh,
    case when machines.is_estimated then {{ it_kwh }} else 0 end as estimated_it_kwh,
    {{ it_kwh }} * machines.margin_share as it_kwh_margin
from machine_usage
inner join machines on machine_usage.machine_id = machines.machine_id and machine_usage.hour = machines.hour
{{ join_driver_weights('machine_usage') }}
