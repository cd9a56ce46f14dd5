-- The first round of minor services hands on what it takes, in each cluster and hour.
{{ stage_imbalances('net_cost_round_1') }}
