-- Grain: hour, cluster. Finer values are averaged.
{{ config(event_time='hour') }}

with readings as ({{ unique_input('pue') }})

select
    cluster_id,
    {{ hour_of('hour') }} as hour,
    avg(pue) as pue,
    min(fault) as fault
from readings
group by all
