-- The twenty users with the most location-based emissions in each month, and their share of it.
with users as (
    select
        month,
        user_id,
        sum(it_kwh) as it_kwh,
        sum(location_kgco2e) as location_kgco2e
    from {{ ref('wattshare', 'user_footprint_monthly') }}
    group by month, user_id
),

ranked as (
    select
        *,
        location_kgco2e / nullif(sum(location_kgco2e) over (partition by month), 0) as share_of_month,
        row_number() over (partition by month order by location_kgco2e desc, user_id asc) as place
    from users
)

select * from ranked
where place <= 20
order by month, place
