"""Section 1: which machines are on, and their idle and dynamic energy."""

import math
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from statistics import fmean
from types import SimpleNamespace

from oracle.basics import HOUR, group, hour_of, hours_in, total


@dataclass
class MachineHour:
    hour: datetime
    machine: SimpleNamespace
    idle_kwh: float
    dynamic_kwh: float
    estimated: bool


class Register:
    def __init__(self, data):
        by_start = sorted(data.machines, key=lambda row: row.valid_from or datetime.min)
        self.history = dict(group(by_start, lambda row: row.machine_id))

    def at(self, machine_id, hour):
        """The earliest row that is valid at some moment of the hour, or None."""
        for row in self.history.get(machine_id, []):
            if max(hour, row.valid_from or datetime.min) < min(hour + HOUR, row.valid_to or datetime.max):
                return row
        return None

    def all_at(self, hour):
        return [row for machine_id in self.history if (row := self.at(machine_id, hour))]


def known_usage(data, register):
    """The usage rows on known machines, each with its cluster."""
    return [
        SimpleNamespace(**vars(row), cluster_id=machine.cluster_id)
        for row in data.machine_usage
        if (machine := register.at(row.machine_id, row.hour))
    ]


def machine_hours(data, register, usage):
    samples = _valid_samples(data, register)
    gcu = total(((row.machine_id, row.hour), row.gcu) for row in usage)
    on = _with_always_on({*samples, *gcu}, register)
    measured = {key: fmean(watts) for key, watts in samples.items() if any(watts) or gcu[key] == 0}
    measured_by_day = group(measured, lambda key: (key[0], key[1].date()))

    result = []
    for machine_id, hour in sorted(on):
        machine = register.at(machine_id, hour)
        that_day = [measured[key] for key in measured_by_day[machine_id, hour.date()]]
        recorded_idle = _recorded_idle(machine, that_day)
        power = measured.get((machine_id, hour))
        estimated = power is None
        if estimated:
            power = _estimate(machine, gcu[machine_id, hour], recorded_idle, that_day)
        idle = min(recorded_idle, power)
        result.append(MachineHour(hour, machine, idle / 1000, (power - idle) / 1000, estimated))
    return result


def _valid_samples(data, register):
    samples = {}
    for row in data.machine_power:
        hour = hour_of(row.sampled_at)
        machine = register.at(row.machine_id, hour)
        if machine is None:
            raise ValueError(f"power for an unknown machine: {row}")
        if row.watts is None or not math.isfinite(row.watts) or row.watts < 0:
            continue
        if machine.busy_watts and Decimal(str(row.watts)) > 3 * Decimal(str(machine.busy_watts)):
            continue
        samples.setdefault((row.machine_id, hour), []).append(row.watts)
    return samples


def _with_always_on(seen, register):
    hours = {hour for _, hour in seen}
    days = {hour.date() for hour in hours}
    span = hours_in(min(hours), max(hours) + HOUR) if hours else []
    return seen | {
        (machine.machine_id, hour)
        for hour in span
        if hour.date() in days
        for machine in register.all_at(hour)
        if machine.always_on
    }


def _recorded_idle(machine, that_day):
    if machine.idle_watts is not None:
        return machine.idle_watts
    if machine.busy_watts:
        return 0.45 * machine.busy_watts
    if that_day:
        return min(that_day)
    return 0


def _estimate(machine, gcu, recorded_idle, that_day):
    if machine.busy_watts and machine.gcu_capacity:
        return recorded_idle + (machine.busy_watts - recorded_idle) * min(1, gcu / machine.gcu_capacity)
    if that_day:
        return fmean(that_day)
    return recorded_idle
