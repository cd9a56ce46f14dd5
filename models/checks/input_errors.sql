-- Rows that contradict each other or name what does not exist. Any row here stops the build.
-- Grain: fault.
{{ config(materialized='whole', post_hook=once_stored('{{ wattshare.stop_on_faults() }}')) }}

{% set keyed = [
    'clusters', 'machines', 'reservations', 'service_usage', 'service_reservations', 'service_units', 'users',
    'production_groups', 'pue', 'grid_intensity', 'annual_grid_intensity', 'skus', 'energy_contracts',
    'residual_mix',
] %}

with clusters as (select * from {{ ref('wattshare', 'stg_clusters') }}),

machines as (
    select
        *,
        max(valid_to) over (
            partition by machine_id order by valid_from rows between unbounded preceding and 1 preceding
        ) as earlier_until
    from {{ ref('wattshare', 'stg_machines') }}
),

weights as (select * from {{ ref('wattshare', 'stg_resource_weights') }}),

needed as ({{ for_each(resources(), "select '@' as resource", ' union all ') }}),

faults as (
    {% for name in keyed %}
        select
            '{{ name }}' as input_name,
            fault
        from {{ ref('wattshare', 'stg_' ~ name) }}
        union all
    {% endfor %}
    {% for part in ['repeats', 'intervals'] %}
        select
            'machine_usage' as input_name,
            fault
        from {{ ref('wattshare', 'stg_machine_usage_' ~ part) }}
        union all
    {% endfor %}
    select
        'machines' as input_name,
        {{ message('overlapping validity of machine {machine_id}: two rows are valid at {valid_from}') }} as fault
    from machines
    where valid_from < earlier_until and valid_from < valid_to
    union all
    select
        'machines' as input_name,
        {{ message('machine {machine_id} is in the unknown cluster {machines.cluster_id}') }} as fault
    from machines
    left join clusters on machines.cluster_id = clusters.cluster_id
    where clusters.cluster_id is null
    union all
    select
        'other_emissions' as input_name,
        {{ message('{category} is in the unknown cluster {emissions.cluster_id}') }} as fault
    from {{ ref('wattshare', 'stg_other_emissions') }} as emissions
    left join clusters on emissions.cluster_id = clusters.cluster_id
    where emissions.cluster_id is not null and clusters.cluster_id is null
    union all
    select
        'service_reservations' as input_name,
        {{ message('the unit {held.unit} of provider {held.provider_id} is missing from service_units') }} as fault
    from {{ ref('wattshare', 'stg_service_reservations') }} as held
    left join {{ ref('wattshare', 'stg_service_units') }} as units
        on held.provider_id = units.provider_id and held.unit = units.unit
    where units.unit is null
    union all
    select
        'skus' as input_name,
        {{ message(
            'provider {provider_id} gives energy_weight for only some of its SKUs; '
            ~ 'it is missing for {min(sku_id) filter (where energy_weight is null)}'
        ) }} as fault
    from {{ ref('wattshare', 'stg_skus') }}
    where not is_commitment
    group by provider_id
    having count(energy_weight) not in (0, count(*))
    union all
    select
        case when is_own then 'resource_weights' else 'default_resource_weights' end as input_name,
        fault
    from weights
    union all
    select
        'default_resource_weights' as input_name,
        {{ message('{needed.resource} has no weight on {min(days.day)}; add a row, with weights of 0 to leave it out') }}
            as fault
    from {{ ref('wattshare', 'data_days') }} as days
    cross join needed
    left join weights on needed.resource = weights.resource and days.day >= weights.valid_from
    where weights.resource is null
    group by needed.resource
    union all
    select
        'billing_usage' as input_name,
        fault
    from {{ ref('wattshare', 'priced_usage') }}
    {% for name in fatal_warnings() %}
        union all
        select
            'fail_on_warnings' as input_name,
            'unknown value of the setting: {{ name }} is not a check of data_quality' as fault
        where '{{ name }}' not in (select check_name from {{ ref('wattshare', 'data_quality_checks') }})
    {% endfor %}
)

select distinct
    input_name,
    fault
from faults
where fault is not null
