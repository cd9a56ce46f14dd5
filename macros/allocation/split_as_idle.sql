{# The idle rule. A dedicated machine's pool goes to its owner. The pool of a cluster's shared machines is
   split by `shares` (reservation_shares), and goes to `unallocated` where there are none. #}
{% macro split_as_idle(pools, shares, measures) %}
    select
        hour,
        cluster_id,
        owner_id as user_id,
        true as is_owned,
        {{ measures | join(', ') }}
    from {{ pools }}
    where owner_id is not null
    union all
    select
        pools.hour,
        pools.cluster_id,
        coalesce(shares.user_id, 'unallocated') as user_id,
        false as is_owned,
        {{ wattshare.for_each(measures, 'pools.@ * coalesce(shares.share, 1) as @') }}
    from {{ pools }} as pools
    left join {{ shares }} as shares
        on pools.hour = shares.hour and pools.cluster_id = shares.cluster_id
    where pools.owner_id is null
{% endmacro %}
