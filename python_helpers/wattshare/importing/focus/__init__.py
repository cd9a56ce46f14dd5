"""Billing usage and SKUs from a bill in the FinOps FOCUS format."""
