-- Hours in which an `always_on` machine is on without a valid sample or a usage row.
-- Grain: hour, machine.
{{ config(event_time='hour', meta={'batch_rows': 5e7}) }}

with machines as (
    select * from {{ ref('wattshare', 'machine_periods') }}
    where always_on
),

always_on_window as (select * from {{ ref('wattshare', 'always_on_window') }}),

observed as (
    select * from {{ ref('wattshare', 'observed_machine_hours') }}
    where is_on and machine_id in (select machines.machine_id from machines)
)

select
    always_on_window.hour,
    machines.machine_id
from machines
inner join always_on_window
    on machines.first_hour <= always_on_window.hour and machines.end_hour > always_on_window.hour
where not exists (
    select 1 from observed
    where observed.machine_id = machines.machine_id and observed.hour = always_on_window.hour
)
