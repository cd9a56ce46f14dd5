-- Grain: hour, zone. Finer values are averaged.
{{ config(event_time='hour') }}

with readings as ({{ unique_input('grid_intensity') }})

select
    grid_zone,
    {{ hour_of('hour') }} as hour,
    avg(gco2e_per_kwh) as gco2e_per_kwh,
    avg(carbon_free_share) as carbon_free_share,
    min(fault) as fault
from readings
group by all
