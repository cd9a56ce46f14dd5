-- Grain: hour, cluster, provider, unit, user.
{{ config(event_time='hour') }}

{{ hourly_input('service_reservations', ['cluster_id', 'provider_id', 'unit', 'user_id'], ['quantity']) }}
