-- The usage that does not come as whole UTC hours, made hourly.
-- Grain: hour, machine, user.
{{ config(event_time='hour', meta={'batch_rows': 5e7}) }}

{{ hourly_input('machine_usage', ['machine_id', 'user_id'], ['gcu', 'gpu', 'ram_gib'], 'not is_whole_hour') }}
