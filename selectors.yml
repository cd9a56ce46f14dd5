selectors:
  - name: data_quality
    description: Every data test, on marts that are built already. Run it with `dbt test`.
    definition: {method: test_type, value: data}

  - name: conservation
    description: The tests that each stage hands on what it received, and that amounts are valid.
    definition: {method: path, value: tests/conservation}

  - name: input_checks
    description: As much of the build as it takes to find every error in the input. It changes no mart.
    definition: {method: fqn, value: fleet_errors, parents: true, indirect_selection: empty}
