-- Holdings after the first round of minor services (the paper's P^B).
-- Grain: hour, cluster, user.
{{ config(event_time='hour', meta={'batch_rows': 5e7}) }}

{{ pass_on(ref('wattshare', 'major_reallocation'), ref('wattshare', 'net_cost_shares')) }}
