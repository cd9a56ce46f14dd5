"""The metrics that are read, and what each one measures."""

from dataclasses import dataclass

GIB = 2**30
# Kepler's cycles become GCUs at this clock rate. It cancels out of the split of a machine's energy.
HERTZ_PER_GCU = 2.5e9
WHOLE, PROCESSOR, GPUS = "whole machine", "processor only", "GPUs only"


@dataclass(frozen=True)
class Metric:
    name: str
    role: str  # power, gcu, ram_gib, gpu, request, phase, or labels for one that only links names.
    source: str = ""  # The metrics of one source are added up.
    scale: float = 1
    covers: str = ""
    parts: tuple[str, ...] = ()  # Labels of series that add up to the machine's power.
    nested: tuple[str, ...] = ()  # Labels of series that lie inside each other, so the largest counts.
    from_controller: bool = False

    @property
    def is_counter(self) -> bool:
        return self.name.endswith("_total")


def _controller(name: str, source: str, *nested: str) -> Metric:
    return Metric(name, "power", source, covers=WHOLE, nested=nested, from_controller=True)


# Within a role, the better source comes first.
_ALL = (
    _controller("ipmi_dcmi_power_consumption_watts", "ipmi"),
    _controller("ipmi_dcmi_power_consumption_current_watts", "ipmi"),
    _controller("idrac_power_control_consumed_watts", "idrac", "id", "name"),
    Metric("ceems_ipmi_dcmi_current_watts", "power", "ceems-ipmi", covers=WHOLE),
    Metric("ceems_redfish_current_watts", "power", "ceems-redfish", covers=WHOLE, nested=("chassis",)),
    Metric(
        "kepler_platform_watts",
        "power",
        "kepler-platform",
        covers=WHOLE,
        parts=("chassis_id",),
        nested=("source_id", "power_control_id"),
    ),
    Metric(
        "kepler_node_platform_joules_total", "power", "kepler-platform-joules", covers=WHOLE, parts=("mode",)
    ),
    Metric("scaph_host_power_microwatts", "power", "scaphandre", 1e-6, PROCESSOR),
    Metric("kepler_node_cpu_watts", "power", "kepler-cpu", covers=PROCESSOR, parts=("zone", "path")),
    Metric(
        "kepler_node_cpu_joules_total", "power", "kepler-cpu-joules", covers=PROCESSOR, parts=("zone", "path")
    ),
    *(
        Metric(name, "power", "kepler-components", covers=PROCESSOR, parts=("__name__", "mode", "package"))
        for name in ("kepler_node_package_joules_total", "kepler_node_dram_joules_total")
    ),
    Metric("DCGM_FI_DEV_POWER_USAGE", "power", "dcgm", covers=GPUS, parts=("UUID", "gpu")),
    Metric("container_cpu_usage_seconds_total", "gcu", "cadvisor"),
    Metric("kepler_container_cpu_seconds_total", "gcu", "kepler-container-seconds"),
    Metric("kepler_process_cpu_seconds_total", "gcu", "kepler-process-seconds"),
    Metric("kepler_container_cpu_cycles_total", "gcu", "kepler-cycles", 1 / HERTZ_PER_GCU),
    Metric("kepler_container_bpf_cpu_time_ms_total", "gcu", "kepler-bpf", 1e-3),
    Metric("container_memory_working_set_bytes", "ram_gib", "cadvisor", 1 / GIB),
    Metric("DCGM_FI_DEV_GPU_UTIL", "gpu", "dcgm", 0.01),
    Metric("DCGM_FI_PROF_GR_ENGINE_ACTIVE", "gpu", "dcgm"),
    Metric("kube_pod_container_resource_requests", "request"),
    Metric("kube_pod_status_phase", "phase"),
    *(
        Metric(name, "labels")
        for name in (
            "kube_node_info",
            "node_uname_info",
            "kube_pod_labels",
            "kube_namespace_labels",
            "kepler_pod_cpu_watts",
            "kepler_container_cpu_watts",
        )
    ),
)
METRICS = {metric.name: metric for metric in _ALL}
RANKS = {
    metric.name: [(m.role, m.source) for m in _ALL].index((metric.role, metric.source)) for metric in _ALL
}
POWER_SOURCES = tuple(dict.fromkeys(metric.source for metric in _ALL if metric.role == "power"))
