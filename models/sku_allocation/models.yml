version: 2

models:
  - name: alpha_factors_sql
    description: >
      `alpha_factors` for engines without Python models. Grain: month, provider.
  - name: billed_usage
    description: >
      A month's billing rows, added up. Grain: month, account, project, SKU, region.
  - name: priced_usage
    description: >
      Billing rows with the weight by which they share their provider's footprint: quantity times the SKU's
      energy weight, else the list cost. Grain: ledger row.
  - name: provider_intensities
    description: >
      A provider's energy in each region where it bills, by weight (the paper's X times U), and the intensity of
      each measure there (the paper's C): its own, else all users', else its own worldwide. Grain: month,
      provider, region, measure. Only providers with a weight above zero are here.
  - name: sku_rates
    description: >
      Each measure per unit of weight, after alpha (the paper's C bar, per unit of list cost). Grain: month,
      provider, region, measure.
  - name: user_amounts
    description: >
      The monthly footprints with one row per measure, so that one set of equations serves them all. Grain:
      month, region, user, measure.
