-- What the fallbacks need to know about a machine's day.
-- Grain: day, machine, where telemetry shows it on.
{{ config(event_time='day', meta={'batch_rows': 5e7}) }}

with machine_hours as (select * from {{ ref('wattshare', 'observed_machine_hours') }})

select
    cast(hour as date) as day,
    machine_id,
    count(*) as hours_on,
    min(hour) as first_hour,
    max(hour) as last_hour,
    avg(measured_watts) as mean_watts,
    min(measured_watts) as lowest_watts
from machine_hours
where is_on
group by all
