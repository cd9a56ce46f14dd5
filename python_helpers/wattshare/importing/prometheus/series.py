"""Decides from its labels what each series stands for, and leaves out those that repeat others."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from wattshare.importing.prometheus.labels import Links, first, own
from wattshare.importing.prometheus.metrics import GIB, METRICS, Metric
from wattshare.importing.prometheus.replies import Labels

_MIG_SLICES = 7
_GPU_RESOURCE = re.compile(r"nvidia_com_gpu(_shared)?|amd_com_gpu|gpu_intel_com_(i915|xe)|intel_com_gpu")


@dataclass(frozen=True)
class Meaning:
    metric: Metric
    measure: str  # watts, gcu, ram_gib, gpu, or a pod's phase.
    scale: float
    machine: str = ""
    user: str = ""
    pod: str = ""
    part: str = ""  # Series with different parts are added up.
    reading: str = ""  # Series that agree in part and reading are replicas.


class _Skip(Exception):
    """The series is left out. The message says what kind of series it is."""


class Interpreter:
    def __init__(self, all_labels: Mapping[str, Labels], links: Links) -> None:
        self._all = all_labels
        self._links = links
        self.skipped: Counter[str] = Counter()
        self.unlabelled: set[str] = set()
        self._zones: dict[tuple[str, str], set[str]] = defaultdict(set)
        self._whole_chassis: set[tuple[str, str]] = set()
        self._with_cgroup: set[tuple[object, ...]] = set()
        self._with_utilisation: set[tuple[str, str]] = set()
        self._with_own_node: set[str] = set()
        for labels in all_labels.values():
            name, machine = labels["__name__"], links.machine(labels)
            if "exported_node" in labels:
                self._with_own_node.add(_key(labels, "job", "instance"))
            if "zone" in labels:
                self._zones[name, machine].add(_zone(labels))
            if name == "kepler_platform_watts" and labels.get("source_type") != "PowerSupply":
                self._whole_chassis.add((machine, labels.get("chassis_id", "")))
            if name.startswith("container_") and "id" in labels:
                self._with_cgroup.add((name, links.pod(labels), labels.get("container")))
            if name == "DCGM_FI_DEV_GPU_UTIL":
                self._with_utilisation.add((machine, first(labels, "UUID", "gpu")))

    def meanings(self) -> dict[str, Meaning]:
        readers = {"power": self._power, "request": self._request, "phase": self._phase}
        found = {}
        for text, labels in self._all.items():
            metric = METRICS[labels["__name__"]]
            if metric.role != "labels":
                try:
                    found[text] = readers.get(metric.role, self._usage)(metric, labels)
                except _Skip as skip:
                    self.skipped[str(skip)] += 1
        return found

    def _power(self, metric: Metric, labels: Labels) -> Meaning:
        machine = self._machine(labels)
        parts = metric.parts
        if "zone" in parts and _zone(labels) not in _outer_zones(self._zones[metric.name, machine] or {""}):
            raise _Skip("series of power zones that overlap the package")
        if labels.get("source_type") == "PowerSupply":
            if (machine, labels.get("chassis_id", "")) in self._whole_chassis:
                raise _Skip("series of power supplies whose chassis has a total")
            parts = (*parts, "source_id")
        part, reading = _key(labels, *parts), _key(labels, *metric.nested)
        return Meaning(metric, "watts", metric.scale, machine, part=part, reading=reading)

    def _usage(self, metric: Metric, labels: Labels) -> Meaning:
        pod = self._links.pod(labels)
        meaning = Meaning(metric, metric.role, metric.scale, self._machine(labels), pod="/".join(pod))
        if metric.role == "gpu":
            return self._gpu(meaning, labels)
        if metric.source != "cadvisor":
            part = _key(labels, "container_id", "pod_name", "container_name", "pid")
            outside_pods = "" if "container_id" in labels else "system"
            return replace(meaning, user=self._user(labels, outside_pods), part=part)
        container = first(labels, "container", "container_name")
        if not pod[0] and "image" in labels:  # Docker without Kubernetes.
            container = labels.get("name", "")
        if container in ("", "POD"):
            raise _Skip("cAdvisor series of whole pods, pause containers and other cgroups")
        if "id" not in labels and (metric.name, pod, container) in self._with_cgroup:
            raise _Skip("series of the kubelet that repeat cAdvisor's")
        part = json.dumps([pod, container, labels.get("id"), labels.get("name"), labels.get("cpu", "total")])
        return replace(meaning, user=self._user(labels, container), part=part)

    def _gpu(self, meaning: Meaning, labels: Labels) -> Meaning:
        device = first(labels, "UUID", "gpu")
        if meaning.metric.name != "DCGM_FI_DEV_GPU_UTIL":
            if (meaning.machine, device) in self._with_utilisation:
                raise _Skip("series of engine activity for GPUs that report utilisation")
            if size := re.search(r"(\d+)g\.", labels.get("GPU_I_PROFILE", "")):
                device += "/" + labels.get("GPU_I_ID", "")
                meaning = replace(meaning, scale=int(size[1]) / _MIG_SLICES)
        return replace(meaning, user=self._user(labels), part=device, reading=meaning.pod)

    def _request(self, metric: Metric, labels: Labels) -> Meaning:
        # Where the scrape job sets `node` to the exporter's own, the pod's is `exported_node`.
        if (
            "exported_node" if _key(labels, "job", "instance") in self._with_own_node else "node"
        ) not in labels:
            raise _Skip("requests of pods that are on no node")
        resource = re.sub(r"\W", "_", labels.get("resource", ""))
        if resource == "cpu":
            measure, scale = "gcu", 1.0
        elif resource == "memory":
            measure, scale = "ram_gib", 1 / GIB
        elif _GPU_RESOURCE.fullmatch(resource):
            measure, scale = "gpu", 1.0
        elif size := re.match(r"nvidia_com_mig_(\d+)g", resource):
            measure, scale = "gpu", int(size[1]) / _MIG_SLICES
        else:
            raise _Skip("requests for other resources than CPU, memory and GPUs")
        pod = "/".join(self._links.pod(labels))
        part = json.dumps([pod, own(labels, "container"), resource])
        return Meaning(metric, measure, scale, user=self._user(labels), pod=pod, part=part)

    def _phase(self, metric: Metric, labels: Labels) -> Meaning:
        return Meaning(metric, labels.get("phase", ""), 1, pod="/".join(self._links.pod(labels)))

    def _machine(self, labels: Labels) -> str:
        if machine := self._links.machine(labels).strip():
            return machine
        raise _Skip("series that name no machine (see --machine-label)")

    def _user(self, labels: Labels, otherwise: str = "") -> str:
        if user := self._links.labelled_user(labels):
            return user
        if namespace := self._links.pod(labels)[0]:
            self.unlabelled.add(namespace)
        if namespace or otherwise:
            return namespace or otherwise
        raise _Skip(f"series of {labels['__name__']} that belong to no known pod")


def _key(labels: Labels, *names: str) -> str:
    return json.dumps([labels.get(name, "") for name in names])


def _zone(labels: Labels) -> str:
    return re.sub(r"[-_]?\d+$", "", labels.get("zone", "").lower())


def _outer_zones(zones: set[str]) -> set[str]:
    """Core and uncore lie inside the package, and psys holds it. Memory lies beside it."""
    if "package" in zones:
        return {"package", "dram"}
    return {"psys"} if "psys" in zones else zones
