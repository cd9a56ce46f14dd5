-- Measured power (the mean of the valid samples) and total usage of each machine, in hours that have either.
-- Removing repeats from all samples would cost more than the rest of the build, so only hours that
-- may hold a repeat (two samples in one minute) or an invalid sample are read a second time.
-- Grain: hour, machine. `cluster_id` is null where the machine is unknown at that hour.
{{ config(event_time='hour', meta={'batch_rows': 9e6}) }}

with samples as (select * from {{ ref('wattshare', 'stg_machine_power') }}),

samples_again as (select * from {{ ref('wattshare', 'stg_machine_power') }}),

machine_usage as (select * from {{ ref('wattshare', 'driven_usage') }}),

machines as (select * from {{ ref('wattshare', 'machine_periods') }}),

sampled as (
    select
        machine_id,
        hour,
        count(*) as sample_rows,
        sum(watts) / count(*) as mean_watts,
        max(watts) as max_watts,
        bit_or(case when watts >= 0 then {{ single_bit('minute(sampled_at)') }} else 0 end) as minutes_seen
    from samples
    group by machine_id, hour
),

used as (
    select
        machine_id,
        hour,
        sum(gcu) as usage_gcu,
        sum({{ 'driver' if setting('dynamic_driver') == 'weighted' else 'gcu' }}) as usage_driver
    from machine_usage
    group by machine_id, hour
),

observed as (
    select
        sampled.mean_watts,
        sampled.max_watts,
        used.usage_gcu,
        used.usage_driver,
        coalesce(sampled.sample_rows, 0) as sample_rows,
        bit_count(sampled.minutes_seen) as distinct_minutes,
        coalesce(sampled.machine_id, used.machine_id) as machine_id,
        coalesce(sampled.hour, used.hour) as hour
    from sampled
    full join used on sampled.machine_id = used.machine_id and sampled.hour = used.hour
),

-- The margin keeps a sample of exactly three times the rating valid in binary arithmetic.
rated as (
    select
        observed.*,
        machines.cluster_id,
        coalesce(3 * machines.busy_watts * (1 + 1e-12), 1e308) as limit_watts
    from observed
    left join machines
        on
            observed.machine_id = machines.machine_id
            and observed.hour >= machines.first_hour
            and observed.hour < machines.end_hour
),

suspect_samples as (
    select
        samples_again.*,
        rated.limit_watts
    from samples_again
    inner join rated on samples_again.machine_id = rated.machine_id and samples_again.hour = rated.hour
    where rated.sample_rows > rated.distinct_minutes or rated.max_watts > rated.limit_watts
),

unique_samples as (
    {{ unique_rows('suspect_samples', ['machine_id', 'sampled_at'], ['watts', 'limit_watts']) }}
),

rechecked as (
    select
        machine_id,
        {{ hour_of('sampled_at') }} as hour,
        avg(watts) filter (where watts between 0 and limit_watts) as mean_watts,
        count(*) - count(*) filter (where watts between 0 and limit_watts) as invalid_samples,
        min(fault) as fault
    from unique_samples
    group by all
),

measured as (
    select
        rated.hour,
        rated.machine_id,
        rated.cluster_id,
        rated.sample_rows,
        rated.usage_gcu,
        rated.usage_driver,
        rechecked.fault,
        coalesce(rechecked.invalid_samples, 0) as invalid_samples,
        case when rechecked.machine_id is null then rated.mean_watts else rechecked.mean_watts end as mean_watts
    from rated
    left join rechecked on rated.machine_id = rechecked.machine_id and rated.hour = rechecked.hour
)

select
    hour,
    machine_id,
    cluster_id,
    sample_rows,
    invalid_samples,
    usage_gcu,
    usage_driver,
    cluster_id is not null and coalesce(mean_watts, usage_gcu) is not null as is_on,
    -- A sensor that reads zero while the machine works is dead.
    case when mean_watts > 0 or coalesce(usage_gcu, 0) = 0 then mean_watts end as measured_watts,
    case
        when cluster_id is null and sample_rows > 0
            then {{ message('power for machine {machine_id}, which is unknown at {hour}; add it to machines') }}
        else fault
    end as fault
from measured
