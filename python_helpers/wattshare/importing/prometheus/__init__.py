"""Power, usage and reservations from Prometheus."""
