-- Holdings once every chain of services has run to its end. What goes on to another provider is already
-- in that provider's throughput, so only the shares that stay somewhere apply.
-- Grain: hour, cluster, user.
{{ config(enabled=is_exact(), event_time='hour') }}

with shares as (
    select
        day,
        provider_id,
        user_id,
        case when is_onward then 0 else share end as share
    from {{ ref('wattshare', 'open_shares') }}
)

{{ pass_on(ref('wattshare', 'throughput'), 'shares') }}
