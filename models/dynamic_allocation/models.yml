version: 2

models:
  - name: dynamic_allocation
    description: >
      All dynamic energy. Grain: hour, cluster and user may repeat, and their rows are to be added.
  - name: dynamic_by_usage
    description: >
      Each machine's dynamic energy, split by the usage on it (the paper's D). Grain: hour, cluster, user.
  - name: dynamic_without_usage
    description: >
      The dynamic energy of machines that nobody used, split as their idle energy is. Grain: hour, cluster,
      user, whether the user owns the machines.
