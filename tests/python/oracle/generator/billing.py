"""SKUs and bills."""

from datetime import date

from oracle.generator.sites import ZERO_CARBON_REGION

SKUS = [
    ("01", "Compute", "vm", "0.04"),
    ("1", "Compute", "vm-agents", "0.3"),
    ("vpn", 'Réseau "privé"', "vm", "0.05"),
    ("free", "Compute", "vm", "0"),
    ("commitment", "Compute", "vm", "9"),
    ("q", "Queue", "queue", "0.4"),
    ("Q", "Queue", "queue", "0.07"),
    ("tiered", "Tables", "table", None),
    ("t", "Compute", "table", "0.65"),
    ("gift", "Blobs", "blob", "0"),
    ("vapour", "Vapour", "nobody", "2"),
    ("leaf", "Green", "green", "1.5"),
    ("unsold", "Disks", "disk", "1"),
]
# Beside these, "lost" is sold, which is in no catalogue.
SOLD_ANYWHERE = [sku[0] for sku in SKUS[:-2]]
ACCOUNTS = ["0012", "12", "1e3", "acme", "Acme", "L'Été, S.A."]
REGIONS = ["north", "west", "south", "east", ZERO_CARBON_REGION, "void", "moon", "global", None]


def add(draft):
    for sku_id, product, provider, price in SKUS:
        commitment = "true" if sku_id == "commitment" else draft.choice(["false", None])
        draft.add(
            "skus",
            sku_id=sku_id,
            product=product,
            provider_id=provider,
            list_price=price,
            unit="hour",
            is_commitment=commitment,
        )
    for day in draft.days:
        for _ in range(60):
            sku_id = draft.choice([*SOLD_ANYWHERE, "lost"])
            quantity = draft.amount(900, zero=0.03) * (-1 if draft.chance(0.1) else 1)
            priced = sku_id == "tiered" or (sku_id != "gift" and draft.chance(0.2))
            cost = round(quantity * draft.amount(0.5, zero=0.1), 2) if priced else None
            _bill(draft, day, sku_id, draft.choice(REGIONS), quantity, cost)
        draft.tables["billing_usage"].append(dict(draft.tables["billing_usage"][-1]))
        # Green sells only where the grid is clean, so its alpha has a zero denominator.
        _bill(draft, day, "leaf", ZERO_CARBON_REGION, draft.amount(50, low=1))
        for quantity in ("0.1", "0.2", "-0.3"):
            draft.add(
                "billing_usage",
                day=day,
                billing_account_id="undone",
                sku_id="q",
                region="mars",
                quantity=quantity,
            )
    # A month with bills but no energy, and one with only free usage.
    _bill(draft, date(2025, 9, 1), "q", "west", 10)
    _bill(draft, date(2024, 3, 31), "free", "west", 10)


def _bill(draft, day, sku_id, region, quantity, list_cost=None):
    draft.add(
        "billing_usage",
        day=day,
        billing_account_id=draft.choice(ACCOUNTS),
        project_id=draft.choice([None, "web", "007"]),
        sku_id=sku_id,
        region=region,
        quantity=quantity,
        list_cost=list_cost,
    )
