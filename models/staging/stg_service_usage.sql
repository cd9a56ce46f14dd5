-- Grain: hour, cluster, provider, user.
{{ config(event_time='hour') }}

{{ hourly_input('service_usage', ['cluster_id', 'provider_id', 'user_id'], ['gcu', 'ssd_tib', 'hdd_tib']) }}
