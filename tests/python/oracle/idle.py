"""Section 2: the idle rule. To the owner, else by reservation, else to nobody."""

from collections import defaultdict

from oracle.basics import UNALLOCATED, shares, total
from oracle.weights import RESOURCES, weight


class IdleRule:
    def __init__(self, data):
        weighted = defaultdict(lambda: defaultdict(float))
        for (hour, cluster, user, resource), amount in _reservations(data).items():
            weighted[hour, cluster][user] += amount * weight(data, "reservation_gcu", resource, hour)
        self._reserved = {key: shares(users) for key, users in weighted.items()}

    def shares(self, machine, hour):
        if machine.owner_id is not None:
            return {machine.owner_id: 1}
        return self._reserved.get((hour, machine.cluster_id)) or {UNALLOCATED: 1}

    def allocate(self, amounts):
        """From (hour, machine, amount) to amounts by hour, cluster and user."""
        return total(
            ((hour, machine.cluster_id, user), amount * share)
            for hour, machine, amount in amounts
            for user, share in self.shares(machine, hour).items()
        )


def _reservations(data):
    units = {(row.provider_id, row.unit): row for row in data.service_units}
    own = total(
        ((row.hour, row.cluster_id, row.user_id, resource), getattr(row, resource))
        for row in data.reservations
        for resource in RESOURCES
    )
    through_services = []
    for row in data.service_reservations:
        for resource in RESOURCES:
            amount = row.quantity * (getattr(units[row.provider_id, row.unit], resource) or 0)
            provider = (row.hour, row.cluster_id, row.provider_id, resource)
            own[provider] = max(0, own[provider] - amount)
            through_services.append(((row.hour, row.cluster_id, row.user_id, resource), amount))
    return total([*own.items(), *through_services])
