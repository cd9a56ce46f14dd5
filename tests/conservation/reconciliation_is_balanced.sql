select * from {{ ref('wattshare', 'reconciliation') }}
where not is_balanced
