version: 2

models:
  - name: energy_rates
    description: >
      Each measure that is shared out by IT energy, for one kWh of it. Grain: hour, cluster.
  - name: idle_rule_pools
    description: >
      All that goes to owners or by reservation: idle energy, embodied emissions, and the dynamic energy of unused
      machines. Grain: hour, cluster, owner (null: shared), whether idle.
  - name: reservation_rates
    description: >
      What one weighted GCU of reservation carries, beside the weight of each resource. Grain: hour, cluster,
      whether idle.
  - name: unit_days
    description: >
      Each count beside what its user or workload held on that day, for all days of the months in which it is
      counted. Grain: day, user, workload (null: the whole user), unit.
  - name: user_holdings
    description: >
      What a user holds before it passes anything on: its final footprint, and all that its services gave to others
      by usage, by reservation or by cost. Grain: day, user.
  - name: workload_days
    description: >
      A workload keeps the part of its own footprint that its user keeps. Grain: day, user and workload (null: the
      rest) may repeat, and their rows are to be added.
  - name: workload_direct
    description: >
      What each workload has from machines: as `own_*`, all of it, and under each measure's name, what is left of it
      after major services. Grain: day, user, workload (null: the rest), whether idle.
  - name: workload_idle
    description: >
      The idle rule for workloads: each has its weighted reservation's share of the shared machines. Grain: a run's
      first hour, cluster, user and workload may repeat, and their rows are to be added.
  - name: workload_reservations
    description: >
      What each workload reserves in every hour of a run of hours. Grain: first hour, last hour, cluster, user and
      workload may repeat, and their rows are to be added.
