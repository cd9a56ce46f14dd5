-- Major services hand on what they take, in each cluster and hour.
{{ stage_imbalances('major_reallocation') }}
