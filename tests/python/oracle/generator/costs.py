"""The ledgers of minor services."""

from decimal import Decimal

from oracle.generator.draft import ORDINARY_NAMES, TEAMS

# A chain of four, in which vm provides two services and is paid by its own supplier.
SERVICES = [
    ("blobs", "blob", "queue"),
    ("queues", "queue", "vm"),
    ("vms", "vm", "table"),
    ("VMs", "vm-agents", "blob"),
    ("tables", "table", "ads"),
]


def add(draft):
    # One day has no ledger.
    skipped = draft.choice(draft.days[:-2])
    for day in draft.days:
        if day != skipped:
            _ordinary_services(draft, day)
            _oddities(draft, day)
            _loops(draft, day)


def _money(draft, high):
    return Decimal(draft.randint(1, high * 100)) / 100


def _post(draft, day, service, entries):
    for user, amount in entries:
        draft.add("net_costs", day=day, service=service, user_id=user, net_cost=amount)


def _ordinary_services(draft, day):
    for service, provider, main_customer in SERVICES:
        charges = [(user, _money(draft, 400)) for user in [main_customer, *draft.sample(ORDINARY_NAMES, 4)]]
        # A repeated ledger row counts twice.
        charges.append(charges[0])
        revenue = sum(amount for _, amount in charges) * draft.choice([1, 1, Decimal("0.8"), Decimal("1.25")])
        refunds = [(draft.choice(TEAMS), -_money(draft, 30)), (main_customer, -_money(draft, 5))]
        _post(draft, day, service, [*charges, *refunds, (provider, -revenue)])
        for _ in range(draft.choice([0, 1, 1, 2])):
            draft.add("base_costs", day=day, user_id=provider, cost=_money(draft, draft.choice([300, 4000])))


def _oddities(draft, day):
    # In each pair the first comes first in byte order, but not in a dictionary or as a number.
    first, second = draft.choice(
        [("O'Brien", "ads"), ("Ads", "ads"), ("007", "7"), ("green", "équipe"), ("1e3", "7")]
    )
    _post(draft, day, "tied", [(second, "-0.1"), (second, "-0.2"), (first, "-0.3"), ("a,b", "0.2")])
    _post(draft, day, "nets to zero", [("研究", "0.3"), ("研究", "-0.1"), ("研究", "-0.2"), ("7", "5")])
    _post(draft, day, "no provider", [("ads", _money(draft, 50)), ("queue", _money(draft, 50))])
    # Under `net`, these two shares add up to 200%.
    for service, customer in [("first of two", "007"), ("second of two", "Ads")]:
        price = _money(draft, 60)
        _post(draft, day, service, [("twice", -price), (customer, price)])
    _post(draft, day, "no customer", [("blob", -_money(draft, 900))])


def _loops(draft, day):
    to_b, to_c, fed = (_money(draft, 90) for _ in range(3))
    _post(draft, day, "ring a", [("ring-a", -to_b - to_c), ("ring-b", to_b), ("ring-c", to_c)])
    _post(draft, day, "ring b", [("ring-b", -to_b), ("ring-a", to_b)])
    _post(draft, day, "ring c", [("ring-c", -to_c), ("ring-a", to_c)])
    _post(draft, day, "feed", [("feeder", -fed), ("ring-a", fed)])
    # Without this credit ring-a's gross costs would exceed its revenue, and the loop would not be closed.
    draft.add("base_costs", day=day, user_id="ring-a", cost=-fed)

    leak = draft.choice([Decimal(10), Decimal("0.1"), Decimal("0.001")])
    _post(draft, day, "leaky a", [("leaky-a", -1000), ("leaky-b", 1000)])
    _post(draft, day, "leaky b", [("leaky-b", -1000), ("leaky-a", 1000 - leak)])
    if draft.chance(0.5):
        _post(draft, day, "leaky b", [("ads", leak)])
