-- Users receive the dynamic energy of each cluster and hour.
{{ stage_imbalances('dynamic_allocation') }}
