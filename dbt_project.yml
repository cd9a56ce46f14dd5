name: wattshare
version: 0.1.0
config-version: 2
require-dbt-version: [">=1.11.0", "<2.0.0"]
profile: wattshare

seed-paths: [seeds/reference]

flags:
  send_anonymous_usage_stats: false
  skip_nodes_if_on_run_start_fails: true
