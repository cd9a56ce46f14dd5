-- Each machine's energy in each hour on, with gaps filled, as idle i = min(r, p) and dynamic d = p - i.
-- Grain: hour, machine.
{{ config(materialized='ephemeral') }}

with observed as (select * from {{ ref('wattshare', 'observed_machine_hours') }}),

silent as (select * from {{ ref('wattshare', 'silent_machine_hours') }}),

machines as (select * from {{ ref('wattshare', 'machine_periods') }}),

machine_days as (select * from {{ ref('wattshare', 'machine_days') }}),

hours_on as (
    select
        hour,
        machine_id,
        measured_watts,
        coalesce(usage_gcu, 0) as usage_gcu,
        coalesce(usage_driver, 0) as usage_driver
    from observed
    where is_on
    union all
    select
        hour,
        machine_id,
        null as measured_watts,
        0 as usage_gcu,
        0 as usage_driver
    from silent
),

recorded_idle as (
    select
        hours_on.*,
        machines.cluster_id,
        machines.owner_id,
        machines.busy_watts,
        machines.gcu_capacity,
        machine_days.mean_watts,
        machines.idle_watts is null as is_idle_assumed,
        coalesce(machines.idle_watts, 0.45 * machines.busy_watts, machine_days.lowest_watts, 0) as recorded_watts
    from hours_on
    inner join machines
        on
            hours_on.machine_id = machines.machine_id
            and hours_on.hour >= machines.first_hour
            and hours_on.hour < machines.end_hour
    left join machine_days
        on hours_on.machine_id = machine_days.machine_id and cast(hours_on.hour as date) = machine_days.day
),

powered as (
    select
        *,
        coalesce(
            measured_watts,
            recorded_watts + (busy_watts - recorded_watts) * least(gcu_capacity, usage_gcu) / gcu_capacity,
            mean_watts,
            recorded_watts
        ) as watts
    from recorded_idle
)

select
    hour,
    machine_id,
    cluster_id,
    owner_id,
    usage_driver,
    is_idle_assumed,
    measured_watts is null as is_estimated,
    watts / 1000 as it_kwh,
    least(recorded_watts, watts) / 1000 as idle_kwh,
    {{ remainder('watts', 'recorded_watts') }} / 1000 as dynamic_kwh
from powered
