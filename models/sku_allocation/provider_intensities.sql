-- A provider's energy in each region where it bills, by weight (the paper's X times U), and the intensity
-- of each measure there (the paper's C): its own, else all users', else its own worldwide.
-- Grain: month, provider, region, measure. Only providers with a weight above zero are here.
{{ config(event_time='month') }}

with billed_usage as (select * from {{ ref('wattshare', 'billed_usage') }}),

amounts as (select * from {{ ref('wattshare', 'user_amounts') }}),

measures as ({{ available_measure_names() }}),

billed_regions as (
    select
        month,
        provider_id,
        region,
        sum(weight) as region_weight,
        sum(sum(weight)) over (partition by month, provider_id) as provider_weight
    from billed_usage
    where weight > 0
    group by month, provider_id, region
),

worldwide as (
    select
        month,
        user_id,
        measure,
        case when sum(region_kwh) >= {{ least_kwh() }} then sum(region_kwh) else 0 end as it_kwh,
        -- Embodied emissions are the one measure that a user can have without energy.
        case
            when sum(region_kwh) >= {{ least_kwh() }} or measure = 'embodied_kgco2e' then sum(amount) else 0
        end as amount
    from amounts
    group by month, user_id, measure
),

all_users as (
    select
        month,
        region,
        measure,
        sum(amount) / sum(region_kwh) as intensity
    from amounts
    group by month, region, measure
    having sum(region_kwh) >= {{ least_kwh() }}
),

own as (
    select
        *,
        amount / region_kwh as intensity
    from amounts
    where region_kwh >= {{ least_kwh() }}
),

candidates as (
    select
        billed_regions.*,
        measures.measure,
        coalesce(worldwide.it_kwh, 0) as provider_it_kwh,
        coalesce(worldwide.amount, 0) as provider_amount,
        coalesce(worldwide.amount / nullif(worldwide.it_kwh, 0), 0) as worldwide_intensity,
        coalesce(own.intensity, all_users.intensity, worldwide.amount / nullif(worldwide.it_kwh, 0), 0) as intensity,
        case
            when own.intensity is not null then 'own'
            when all_users.intensity is not null then 'all_users'
            else 'worldwide'
        end as intensity_source
    from billed_regions
    cross join measures
    left join worldwide
        on
            billed_regions.month = worldwide.month
            and billed_regions.provider_id = worldwide.user_id
            and measures.measure = worldwide.measure
    left join own
        on
            billed_regions.month = own.month
            and billed_regions.provider_id = own.user_id
            and billed_regions.region = own.region
            and measures.measure = own.measure
    left join all_users
        on
            billed_regions.month = all_users.month
            and billed_regions.region = all_users.region
            and measures.measure = all_users.measure
),

-- Where alpha's denominator would be zero, the split is by weight alone. So it is for estimated energy,
-- which must stay a part of the energy that it travels with.
decided as (
    select
        *,
        measure = 'estimated_it_kwh'
        or max(provider_it_kwh * intensity) over (partition by month, provider_id, measure) = 0 as is_by_weight
    from candidates
)

select
    month,
    provider_id,
    region,
    measure,
    region_weight,
    provider_weight,
    provider_it_kwh,
    provider_amount,
    is_by_weight,
    intensity_source = 'own' as has_own_energy,
    case when is_by_weight then worldwide_intensity else intensity end as intensity,
    case when is_by_weight then 'worldwide' else intensity_source end as intensity_source,
    region_weight / provider_weight
    * case when is_by_weight then provider_amount else provider_it_kwh * intensity end as amount_before_alpha
from decided
