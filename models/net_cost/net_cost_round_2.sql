-- Holdings after the second round, which reaches services that use services (the paper's P).
-- Grain: hour, cluster, user.
{{ config(enabled=not is_exact(), event_time='hour', meta={'batch_rows': 5e7}) }}

{{ pass_on(ref('wattshare', 'net_cost_round_1'), ref('wattshare', 'net_cost_shares')) }}
