-- beta_factors.py in SQL. It takes that model's place on engines without Python models; on DuckDB a
-- test holds the two equal.
-- Grain: month.
{{ config(**python_model_stand_in('beta_factors')) }}

with totals as (select * from {{ ref('wattshare', 'cloud_totals') }}),

factors as (
    select
        month,
        measure,
        case when remainder_goes = 'by_beta' then cloud_amount / billed_amount else 1 end as factor
    from totals
    where is_billed
)

select
    month,
    {{ factors_as_columns('beta') }}
from factors
group by month
