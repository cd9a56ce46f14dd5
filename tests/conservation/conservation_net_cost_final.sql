-- The second round, or the exact solution, hands on what it takes, in each cluster and hour.
{{ stage_imbalances(last_net_cost_stage()) }}
