-- Too large to store or to group here: `observed_machine_hours` deals with repeats.
-- Grain: sample, as given.
{{ config(materialized='ephemeral') }}

with samples as ({{ dated_input('machine_power') }})

select
    machine_id,
    sampled_at,
    watts,
    {{ hour_of('sampled_at') }} as hour
from samples
