-- For a provider, all that passes through it: T in T = P + A T. For anyone else, P.
-- Grain: hour, cluster, user.
{{ config(enabled=is_exact(), event_time='hour') }}

{{ pass_on(ref('wattshare', 'major_reallocation'), ref('wattshare', 'throughput_shares')) }}
