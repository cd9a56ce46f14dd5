-- What each dated input holds for each day. A change of fingerprint is what makes a day be recomputed.
-- Grain: day, input.
{{ config(materialized='table') }}

with scanned as (select * from {{ ref('wattshare', 'input_scan') }}),

data_end as (
    select max(latest_hour) + interval '1' hour as data_end_at
    from scanned
    where input_name in ('machine_power', 'machine_usage')
),

spans as (
    select
        scanned.*,
        data_end.data_end_at,
        greatest(
            scanned.first_day,
            least(scanned.last_day, coalesce(cast(data_end.data_end_at - interval '1' hour as date), scanned.first_day))
        ) as until_day
    from scanned
    cross join data_end
    where scanned.first_day is not null
),

days as (
    select
        *,
        {{ time_series('first_day', 'until_day', 'day') }} as covered_day
    from spans
)

select
    cast(covered_day as date) as day,
    input_name,
    data_end_at,
    cast(sum(row_count) as bigint) as row_count,
    cast(sum(content) as string) as fingerprint
from days
group by all
