version: 2

models:
  - name: major_reallocation
    description: >
      Idle energy, plus dynamic energy after all major services have passed theirs on at once (the paper's P^A).
      Grain: hour, cluster, user.
  - name: major_service_shares
    description: >
      The share of its dynamic energy that a major service passes to each user (the paper's gamma), and keeps.
      Grain: hour, cluster, provider, user.
