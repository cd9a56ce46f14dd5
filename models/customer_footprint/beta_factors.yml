version: 2

models:
  - name: beta_factors
    description: >
      The factor that hands the cloud's overhead to customers. Grain: month with a list cost above zero.
    data_tests:
      - wattshare.amounts_are_valid:
          name: beta_factors_amounts_are_valid
          arguments:
            nullable: [market_beta, carbon_free_beta, embodied_beta, scope1_beta, other_scope3_beta, water_beta]
    columns:
      - {name: month, data_type: date, description: "{{ doc('wattshare', 'month') }}"}
      - {name: beta, data_type: double, description: "{{ doc('wattshare', 'beta') }}"}
      - {name: energy_beta, data_type: double, description: "{{ doc('wattshare', 'energy_beta') }}"}
      - {name: facility_beta, data_type: double, description: "{{ doc('wattshare', 'measure_beta') }}"}
      - {name: market_beta, data_type: double, description: "{{ doc('wattshare', 'measure_beta') }}"}
      - {name: carbon_free_beta, data_type: double, description: "{{ doc('wattshare', 'measure_beta') }}"}
      - {name: embodied_beta, data_type: double, description: "{{ doc('wattshare', 'measure_beta') }}"}
      - {name: scope1_beta, data_type: double, description: "{{ doc('wattshare', 'measure_beta') }}"}
      - {name: other_scope3_beta, data_type: double, description: "{{ doc('wattshare', 'measure_beta') }}"}
      - {name: water_beta, data_type: double, description: "{{ doc('wattshare', 'measure_beta') }}"}
