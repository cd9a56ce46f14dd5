version: 2

models:
  - name: alpha_factors
    description: >
      The factor that balances each provider's books. Grain: month, provider with a list cost above zero.
    data_tests:
      - wattshare.amounts_are_valid:
          name: alpha_factors_amounts_are_valid
          arguments:
            nullable: [market_alpha, carbon_free_alpha, embodied_alpha, scope1_alpha, other_scope3_alpha, water_alpha]
    columns:
      - {name: month, data_type: date, description: "{{ doc('wattshare', 'month') }}"}
      - {name: provider_id, data_type: string, description: "{{ doc('wattshare', 'provider_id') }}"}
      - {name: alpha, data_type: double, description: "{{ doc('wattshare', 'alpha') }}"}
      - {name: facility_alpha, data_type: double, description: "{{ doc('wattshare', 'measure_alpha') }}"}
      - {name: market_alpha, data_type: double, description: "{{ doc('wattshare', 'measure_alpha') }}"}
      - {name: carbon_free_alpha, data_type: double, description: "{{ doc('wattshare', 'measure_alpha') }}"}
      - {name: embodied_alpha, data_type: double, description: "{{ doc('wattshare', 'measure_alpha') }}"}
      - {name: scope1_alpha, data_type: double, description: "{{ doc('wattshare', 'measure_alpha') }}"}
      - {name: other_scope3_alpha, data_type: double, description: "{{ doc('wattshare', 'measure_alpha') }}"}
      - {name: water_alpha, data_type: double, description: "{{ doc('wattshare', 'measure_alpha') }}"}
