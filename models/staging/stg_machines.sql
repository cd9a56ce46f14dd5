-- Grain: machine, start of validity.
{{ config(materialized='whole') }}

with machines as ({{ unique_input('machines') }}),

production_groups as (select * from {{ ref('wattshare', 'stg_production_groups') }})

select
    machines.machine_id,
    machines.cluster_id,
    machines.idle_watts,
    machines.embodied_kgco2e,
    machines.fault,
    greatest(machines.valid_from, {{ earliest_time() }}) as valid_from,
    least(machines.valid_to, {{ latest_time() }}) as valid_to,
    coalesce(production_groups.user_id, machines.owner_id) as owner_id,
    nullif(machines.busy_watts, 0) as busy_watts,
    nullif(machines.gcu_capacity, 0) as gcu_capacity,
    coalesce(machines.always_on, false) as always_on,
    coalesce(machines.lifetime_years, 4) as lifetime_years,
    -- A row without a date, as after a move, takes that of the machine's other rows.
    coalesce(
        machines.in_service_at,
        max(machines.in_service_at) over (partition by machines.machine_id order by machines.valid_from nulls first),
        min(machines.in_service_at) over (partition by machines.machine_id)
    ) as in_service_at
from machines
left join production_groups on machines.owner_id = production_groups.production_group
