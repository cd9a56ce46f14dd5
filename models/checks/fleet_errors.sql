-- Faults that show only once samples are matched to machines, and energy to PUE and intensity.
-- Any row here stops the build. Every mart comes after this model.
-- Grain: fault.
{{ config(materialized='whole', post_hook=once_stored('{{ wattshare.stop_on_faults() }}')) }}

with machine_hours as (select * from {{ ref('wattshare', 'observed_machine_hours') }}),

cluster_hours as (select * from {{ ref('wattshare', 'cluster_hours') }})

select
    'machine_power' as input_name,
    fault
from machine_hours
where fault is not null
union all
select
    'pue' as input_name,
    {{ message(
        'cluster {cluster_id} has energy but no PUE, first at {min(hour)}; give it a default_pue in clusters'
    ) }} as fault
from cluster_hours
where it_kwh > 0 and pue is null
group by cluster_id
union all
select
    'grid_intensity' as input_name,
    {{ message(
        'cluster {cluster_id} has energy but no intensity, first at {min(hour)}; give it a grid_zone that is in '
        ~ 'grid_intensity, or a country that is in annual_grid_intensity'
    ) }} as fault
from cluster_hours
where it_kwh > 0 and gco2e_per_kwh is null
group by cluster_id
