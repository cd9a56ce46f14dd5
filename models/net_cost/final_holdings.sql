-- What each user ends up with, by the chosen `net_cost_method`.
-- Grain: hour, cluster, user.
{{ config(materialized='ephemeral') }}

select * from {{ ref('wattshare', last_net_cost_stage()) }}
