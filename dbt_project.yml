name: wattshare
version: 0.1.0
config-version: 2
require-dbt-version: [">=1.11.0", "<2.0.0"]
profile: wattshare

# seeds/demo is an input folder like any user's, not a dbt seed, so it never mixes with their data.
seed-paths: [seeds/reference]

flags:
  send_anonymous_usage_stats: false
  # A conservation test compares two models, so it must not run when the later one is not being built.
  indirect_selection: buildable
  # A debug log holds every batch's SQL, megabytes a build. `--log-level-file debug` brings it back.
  log_level_file: info
  skip_nodes_if_on_run_start_fails: true

on-run-start:
  - "{{ wattshare.prepare_inputs() }}"

# Run on its own, the project keeps its marts in the target's schema and its working tables beside it.
# Installed as a package, it stays out of the target's schema altogether.
models:
  wattshare:
    +materialized: by_day
    +schema: wattshare_steps
    marts: &published
      +schema: "{{ none if target.profile_name == 'wattshare' else 'wattshare' }}"
      +tags: [mart]
      +contract: {enforced: true}
    sku_allocation:
      +materialized: by_month
      alpha_factors: &python_mart
        <<: *published
        +materialized: table
        +event_time: month
        # dbt refuses to enforce the contract of a Python model, so a hook does.
        +contract: {enforced: false}
        +post-hook: "{{ wattshare.enforce_contract() }}"
        +enabled: "{{ (target.type == 'duckdb') | as_bool }}"
    customer_footprint:
      +materialized: by_month
      beta_factors: *python_mart

seeds:
  wattshare:
    +schema: wattshare_steps

unit_tests:
  wattshare:
    +enabled: "{{ (target.profile_name == 'wattshare' and target.type == 'duckdb') | as_bool }}"
