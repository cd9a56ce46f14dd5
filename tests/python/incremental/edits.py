"""Edits that operators make to an input folder. Each changes a fleet in place and leaves it free of errors."""

import copy


def _nudge(rng, rows, key, column):
    """Changes one value, in every copy of its row."""
    chosen = rng.choice([row for row in rows if row.get(column) and 0 < abs(float(row[column])) < 1e6])
    wanted, value = copy.copy(chosen), f"{float(chosen[column]) * 1.25:.6f}"
    for row in rows:
        if all(row.get(part) == wanted.get(part) for part in key):
            row[column] = value


def correct_a_sample(rng, fleet, settings):
    _nudge(rng, fleet["machine_power"], ["machine_id", "sampled_at"], "watts")


def correct_a_charge(rng, fleet, settings):
    _nudge(rng, fleet["net_costs"], ["day", "service", "user_id", "net_cost"], "net_cost")


def rerate_a_machine(rng, fleet, settings):
    _nudge(rng, fleet["machines"], ["machine_id", "valid_from"], "idle_watts")


def change_a_cluster(rng, fleet, settings):
    _nudge(rng, fleet["clusters"], ["cluster_id"], "default_pue")


def change_a_price(rng, fleet, settings):
    _nudge(rng, fleet["skus"], ["sku_id"], "list_price")


def change_a_contract(rng, fleet, settings):
    _nudge(rng, fleet["energy_contracts"], ["contract_id", "market", "start_at"], "kwh")


def change_a_weight(rng, fleet, settings):
    _nudge(rng, fleet["resource_weights"], ["resource", "valid_from"], "reservation_gcu")


def remove_rows(rng, fleet, settings):
    for name in ["machine_usage", "reservations", "billing_usage", "grid_intensity"]:
        fleet[name] = [row for row in fleet[name] if rng.random() > 0.05]


def remove_a_day(rng, fleet, settings):
    day = rng.choice(fleet["machine_power"])["sampled_at"][:10]
    for name, column in [
        ("machine_power", "sampled_at"),
        ("machine_usage", "hour"),
        ("billing_usage", "day"),
    ]:
        fleet[name] = [row for row in fleet[name] if not row.get(column, "").startswith(day)]


def remove_the_groups(rng, fleet, settings):
    fleet["production_groups"] = fleet["service_reservations"] = []


def add_a_later_day(rng, fleet, settings):
    """Open intervals and always-on machines now reach further, on the former last day too."""
    machine = next(row for row in fleet["machines"] if not row.get("valid_to"))
    when = f"2025-01-{rng.randint(5, 9):02} 03:{rng.randint(10, 59)}:00"
    fleet["machine_power"].append({"machine_id": machine["machine_id"], "sampled_at": when, "watts": "222"})


def switch_the_method(rng, fleet, settings):
    if not settings.pop("net_cost_method", None):
        settings["net_cost_method"] = "exact"


EDITS = [
    correct_a_sample,
    correct_a_charge,
    rerate_a_machine,
    change_a_cluster,
    change_a_price,
    change_a_contract,
    change_a_weight,
    remove_rows,
    remove_a_day,
    remove_the_groups,
    add_a_later_day,
    switch_the_method,
    switch_the_method,
]
