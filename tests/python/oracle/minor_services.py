"""Section 5: reallocation by net cost, in exact fractions.

A day's routes say, for each provider, who ends up with which share of what it holds.
"""

from collections import defaultdict
from fractions import Fraction

from oracle.basics import WHOLE_WITHIN, group, total, with_kept_share


def one_round(data, net_cost_basis):
    """Routes by day."""
    base_costs = group(data.base_costs, lambda row: row.day)
    return {
        day: _routes(rows, total((row.user_id, row.cost) for row in base_costs[day]), net_cost_basis)
        for day, rows in group(data.net_costs, lambda row: row.day).items()
    }


def _routes(ledger, base_costs, basis):
    services = {
        service: dict(total((row.user_id, row.net_cost) for row in rows))
        for service, rows in group(ledger, lambda row: row.service).items()
    }
    provided = defaultdict(list)
    for totals in services.values():
        lowest, _, user = min((amount, user.encode(), user) for user, amount in totals.items())
        if lowest < 0:
            provided[user].append(totals)

    routes = {}
    for provider, its_services in provided.items():
        own = [totals.get(provider, 0) for totals in services.values()]
        gross = max(
            base_costs[provider] + sum(amount for amount in own if amount > 0),
            sum(-totals[provider] for totals in its_services),
            sum(amount for totals in its_services for amount in totals.values() if amount > 0),
        )
        passed = defaultdict(Fraction)
        for totals in its_services:
            net = max(-totals[provider], base_costs[provider] + sum(own))
            for user, charge in totals.items():
                if charge > 0:
                    passed[user] += charge / {"gross": gross, "net": net}[basis]
        routes[provider] = with_kept_share(provider, passed)
    return routes


def exact(routes):
    """The routes to where energy comes to rest: kept share times (I - A) inverted."""
    users = sorted({*routes, *(user for route in routes.values() for user in route)})
    passed = {k: {j: share for j, share in routes.get(k, {}).items() if j != k} for k in users}
    loops = {k: closed_loop(k, passed) for k in users}
    passed = {k: {j: share for j, share in passed[k].items() if j not in loops[k]} for k in users}
    inverse = _invert([[Fraction(j == k) - passed[k].get(j, 0) for k in users] for j in users])
    return {
        k: {
            j: share
            for row, j in enumerate(users)
            if (share := inverse[row][column] * (1 - sum(passed[j].values())))
        }
        for column, k in enumerate(users)
    }


def closed_loop(user, passed):
    """The closed loop that the user is in, or an empty set."""
    loop = {other for other in _reached(user, passed) if user in _reached(other, passed)}
    leaks = [1 - sum(share for j, share in passed[k].items() if j in loop) for k in loop]
    return loop if all(leak <= WHOLE_WITHIN for leak in leaks) else set()


def _reached(user, passed):
    reached = set(passed[user])
    while more := {j for k in reached for j in passed[k]} - reached:
        reached |= more
    return reached


def _invert(matrix):
    """Gauss-Jordan. With no closed loop, I - A has no zero pivot."""
    size = len(matrix)
    rows = [row + [Fraction(i == j) for j in range(size)] for i, row in enumerate(matrix)]
    for i in range(size):
        rows[i] = [value / rows[i][i] for value in rows[i]]
        for j in range(size):
            if j != i and rows[j][i]:
                rows[j] = [value - rows[j][i] * pivot for value, pivot in zip(rows[j], rows[i], strict=True)]
    return [row[size:] for row in rows]
