"""Finds the machine, the pod and the user of a series among its labels and those of other series."""

import re
from collections import defaultdict
from collections.abc import Iterable

from wattshare.importing.machine_names import host_of, is_address
from wattshare.importing.prometheus.options import Options
from wattshare.importing.prometheus.replies import Labels

_MACHINE_LABELS = (
    *(
        "target",
        "exported_node",
        "node_name",
        "node",
        "kubernetes_node",
        "nodename",
        "kubernetes_io_hostname",
    ),
    *("hostname", "Hostname", "exported_instance", "instance"),
)


def first(labels: Labels, *names: str) -> str:
    return next((labels[name] for name in names if name in labels), "")


def own(labels: Labels, name: str) -> str:
    """A label as the exporter set it. Prometheus renames it where the scrape job has the same one."""
    return first(labels, f"exported_{name}", name)


class Links:
    """What series say about each other."""

    def __init__(self, all_labels: Iterable[Labels], options: Options) -> None:
        self._options = options
        self._user_label = re.sub(r"\W", "_", options.user_label)
        self._owners: dict[tuple[str, str], str] = {}
        self._pod_ids: dict[str, str] = {}
        self._pods: dict[str, tuple[str, str]] = {}
        hosts: dict[str, set[str]] = defaultdict(set)
        for labels in all_labels:
            match labels["__name__"]:
                case "kube_node_info":
                    hosts[labels.get("internal_ip", "")].add(own(labels, "node"))
                case "node_uname_info":
                    hosts[host_of(labels.get("instance", ""))].add(labels.get("nodename", ""))
                case "container_cpu_usage_seconds_total" if "node" in labels:
                    hosts[host_of(labels.get("instance", ""))].add(labels["node"])
                case name if name.startswith("kepler_node_") and "exported_instance" in labels:
                    hosts[host_of(labels.get("instance", ""))].add(host_of(labels["exported_instance"]))
                case "kube_pod_labels" if owner := self._label(labels):
                    self._owners[self.pod(labels)] = owner
                case "kube_namespace_labels" if owner := self._label(labels):
                    self._owners[own(labels, "namespace"), ""] = owner
                case "kepler_container_cpu_watts":
                    self._pod_ids[labels.get("container_id", "")] = labels.get("pod_id", "")
                case "kepler_pod_cpu_watts" if "pod_id" in labels:
                    self._pods[labels["pod_id"]] = (first(labels, "pod_namespace"), first(labels, "pod_name"))
        # An address that passed from one host to another names neither.
        self.addresses = {
            address: min(names)
            for address, names in hosts.items()
            if is_address(address)
            and "" not in names
            and len({name.split(".")[0].lower() for name in names}) == 1
        }

    def machine(self, labels: Labels) -> str:
        return first(labels, self._options.machine_label, *_MACHINE_LABELS)

    def pod(self, labels: Labels) -> tuple[str, str]:
        """The workload's namespace and pod, never the exporter's."""
        if labels["__name__"].startswith("kepler_"):
            if "container_namespace" in labels:
                return labels["container_namespace"], labels.get("pod_name", "")
            pod_id = labels.get("pod_id") or self._pod_ids.get(labels.get("container_id", ""), "")
            return self._pods.get(pod_id, ("", ""))
        pod = own(labels, "pod") or labels.get("pod_name", "")
        if labels["__name__"].startswith("DCGM_") and "dcgm-exporter" in pod:
            return "", ""
        return own(labels, "namespace") or labels.get("pod_namespace", ""), pod

    def labelled_user(self, labels: Labels) -> str:
        """The user by `--user-label`: on the series, else on its pod, else on its namespace."""
        namespace, pod = self.pod(labels)
        if self._user_label == "namespace":
            return namespace
        return (
            self._label(labels) or self._owners.get((namespace, pod)) or self._owners.get((namespace, ""), "")
        )

    def _label(self, labels: Labels) -> str:
        name = self._user_label
        return first(labels, f"exported_{name}", name, f"label_{name}", f"container_label_{name}")
