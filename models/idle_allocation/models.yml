version: 2

models:
  - name: effective_reservations
    description: >
      Reservations in the end user's name: what is held through a service is added to its user, and taken,
      resource by resource and not below zero, from the provider's own row. Grain: hour, cluster and user may
      repeat, and their rows are to be added.
  - name: idle_allocation
    description: >
      Idle energy and embodied emissions: to the owner of a dedicated machine, else by reservation (the paper's
      I). Grain: hour, cluster, user, whether the user owns the machines.
  - name: reservation_shares
    description: >
      Each user's share of a cluster's weighted reservations (the paper's f). Grain: hour, cluster, user.
