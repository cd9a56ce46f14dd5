-- The keys that hourly usage has more than once. Grouping by a hash alone finds the few suspects
-- at a fraction of the cost of removing repeats from every row.
-- Grain: hour, machine, user, as given.
{{ config(event_time='hour', meta={'batch_rows': 9e6}) }}

{% set rows = interval_rows('machine_usage', ['machine_id', 'user_id'], ['gcu', 'gpu', 'ram_gib']) %}
{% set key_hash = quick_hash(['machine_id', 'start_at', 'user_id']) %}

with suspect_hashes as (
    select {{ key_hash }} as key_hash
    from ({{ rows }}) as all_usage
    where is_whole_hour
    group by all
    having count(*) > 1
),

suspects as (
    select
        *,
        start_at as hour
    from ({{ rows }}) as all_usage
    where is_whole_hour and {{ key_hash }} in (select suspect_hashes.key_hash from suspect_hashes)
)

{{ unique_rows('suspects', ['machine_id', 'hour', 'user_id'], ['gcu', 'gpu', 'ram_gib']) }}
