version: 2

models:
  - name: always_on_window
    description: >
      The hours in which an `always_on` machine counts as on: those of each day that has telemetry, between the
      first and the last hour of all the data. Grain: hour.
  - name: daily_weights
    description: >
      The GCUs that one unit of each resource counts as, by the latest row that is valid on the day. Grain: day.
  - name: driven_usage
    description: >
      Usage with its driver, by which a machine's dynamic energy is split: GCUs, as in the paper, or GCUs, GPUs
      and memory by weight. Grain: as stg_machine_usage.
  - name: embodied_pools
    description: >
      Embodied emissions, in a straight line over each machine's lifetime, in every hour that has fleet data.
      Grain: hour, cluster, owner (null: shared).
  - name: machine_days
    description: >
      What the fallbacks need to know about a machine's day. Grain: day, machine, where telemetry shows it on.
  - name: machine_energy
    description: >
      Each machine's energy in each hour on, with gaps filled, as idle i = min(r, p) and dynamic d = p - i.
      Grain: hour, machine.
  - name: machine_periods
    description: >
      The hours in which each row of `machines` applies: those at whose start it is valid, and the hour in which
      it becomes valid if no earlier row has that hour. Grain: machine, first hour.
  - name: machine_pools
    description: >
      Machines' energy, added up over those that the allocation and its warnings treat alike. Grain: hour,
      cluster, owner (null: shared), and the three flags.
  - name: observed_machine_hours
    description: >
      Measured power (the mean of the valid samples) and total usage of each machine, in hours that have either.
      Grain: hour, machine. `cluster_id` is null where the machine is unknown at that hour.
  - name: silent_machine_hours
    description: >
      Hours in which an `always_on` machine is on without a valid sample or a usage row. Grain: hour, machine.
