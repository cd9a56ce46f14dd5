-- Months in which more of the IT energy is estimated than the var `max_estimated_share` allows.
-- It waits for the last mart, so that a failure leaves complete marts to look into.
-- depends_on: {{ ref('wattshare', 'restatements') }}
{{ config(enabled=share_setting('max_estimated_share') < 1) }}

select
    month,
    sum(estimated_it_kwh) as estimated_kwh,
    sum(it_kwh) as total_kwh
from {{ ref('wattshare', 'user_footprint_monthly') }}
group by month
having sum(estimated_it_kwh) * {{ whole_share() }} > {{ share_setting('max_estimated_share') }} * sum(it_kwh)
