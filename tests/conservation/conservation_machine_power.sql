-- Idle plus dynamic is the machines' energy, in each cluster and hour.
{{ stage_imbalances('machine_power') }}
