unit_tests:
  - name: idle_goes_to_owner_then_reservations_then_nobody
    model: idle_allocation
    given:
      - input: ref('wattshare', 'machine_pools')
        rows:
          - {hour: 2024-01-01, cluster_id: a, owner_id: ml, idle_kwh: 3}
          - {hour: 2024-01-01, cluster_id: a, idle_kwh: 8}
          - {hour: 2024-01-01, cluster_id: b, idle_kwh: 5}
      - input: ref('wattshare', 'embodied_pools')
        rows:
          - {hour: 2024-01-01, cluster_id: a, embodied_kgco2e: 4}
      - input: ref('wattshare', 'reservation_shares')
        rows:
          - {hour: 2024-01-01, cluster_id: a, user_id: ads, share: 0.75}
          - {hour: 2024-01-01, cluster_id: a, user_id: mail, share: 0.25}
    expect:
      rows:
        - {cluster_id: a, user_id: ml, it_kwh: 3, embodied_kgco2e: 0}
        - {cluster_id: a, user_id: ads, it_kwh: 6, embodied_kgco2e: 3}
        - {cluster_id: a, user_id: mail, it_kwh: 2, embodied_kgco2e: 1}
        - {cluster_id: b, user_id: unallocated, it_kwh: 5, embodied_kgco2e: 0}
