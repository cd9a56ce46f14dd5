-- Months in which more of the IT energy is unallocated than the var `max_unallocated_share` allows.
-- It waits for the last mart, so that a failure leaves complete marts to look into.
-- depends_on: {{ ref('wattshare', 'restatements') }}
{{ config(enabled=share_setting('max_unallocated_share') < 1) }}

select
    month,
    sum(case when user_id = 'unallocated' then it_kwh else 0 end) as unallocated_kwh,
    sum(it_kwh) as total_kwh
from {{ ref('wattshare', 'user_footprint_monthly') }}
group by month
having
    sum(case when user_id = 'unallocated' then it_kwh else 0 end) * {{ whole_share() }}
    > {{ share_setting('max_unallocated_share') }} * sum(it_kwh)
