wattshare:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      path: "{{ env_var('WATTSHARE_DB', '') or 'wattshare.duckdb' }}"
      threads: 2
      module_paths: [python_helpers]
      plugins:
        - module: wattshare.dbt_plugin
      settings:
        TimeZone: UTC
        preserve_insertion_order: false
        parquet_metadata_cache: true
        memory_limit: "{{ env_var('WATTSHARE_MEMORY', '') or '80%' }}"
