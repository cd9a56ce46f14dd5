-- Grain: hour, cluster, user.
{{ config(event_time='hour') }}

{{ hourly_input('reservations', ['cluster_id', 'user_id'], resources()) }}
