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
        # These cost a tenth of a large build, and save a fifth of the file.
        disabled_compression_methods: alp,alprd,fsst,zstd
        memory_limit: "{{ env_var('WATTSHARE_MEMORY', '') or '80%' }}"
        # Keeps a tenth of that for reuse. Asking the system for it anew costs a twentieth of a large build.
        block_allocator_memory: 10%
        # Otherwise a checkpoint writes each table that was built in batches a second time.
        max_vacuum_tasks: 0
    # Spark in this process, on loopback. docs/spark.md has a profile for a cluster.
    spark_local:
      type: spark
      method: session
      host: localhost
      schema: wattshare
      threads: 2
      server_side_parameters:
        spark.master: local[2]
        spark.driver.bindAddress: 127.0.0.1
        spark.driver.host: 127.0.0.1
        spark.ui.enabled: "false"
        spark.ui.showConsoleProgress: "false"
        spark.sql.session.timeZone: UTC
        spark.sql.shuffle.partitions: "1"
