"""Usage and reservations from Slurm's `sacct`."""
