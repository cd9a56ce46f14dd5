-- Users receive the idle energy and embodied emissions of each cluster and hour.
{{ stage_imbalances('idle_allocation') }}
