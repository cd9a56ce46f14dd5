"""The plan of the fleet: which machines there are, and who runs what on them."""

from dataclasses import dataclass
from datetime import datetime

from wattshare.demo.sites import SITES


@dataclass(frozen=True)
class Model:
    cores: int
    gpus: int
    idle_watts: int
    busy_watts: int
    embodied_kgco2e: int
    lifetime_years: int


COMPUTE = Model(64, 0, 165, 520, 1450, 5)
STORAGE = Model(32, 0, 330, 510, 3900, 6)
GPU = Model(64, 4, 520, 2300, 3300, 4)


@dataclass(frozen=True)
class Job:
    """Mean cores and GPUs in use at a site of full demand, and the cores reserved for them."""

    name: str
    curve: str
    cores: float
    reserved_cores: int = 0
    gpus: float = 0


@dataclass(frozen=True)
class Machine:
    cluster_id: str
    name: str
    model: Model
    jobs: list[Job]
    owner_id: str = ""
    commissioned_at: datetime | None = None

    @property
    def machine_id(self) -> str:
        return f"{self.cluster_id}-{self.name}"


PRODUCTION_GROUPS = {"search-web": "search", "search-index": "search", "ml-training": "ml-research"}

_SHARED_COMPUTE = {
    "app1": [Job("search-web", "office", 22, 34), Job("cloud-console", "office", 8, 16)],
    "app2": [Job("video", "evening", 19, 32), Job("database", "office", 17, 28)],
    # risk-models holds capacity for a quarterly run and leaves it idle in between.
    "app3": [
        Job("search-index", "night", 20, 30),
        Job("risk-models", "night", 3, 56),
        Job("logs", "flat", 7, 10),
    ],
    "app4": [Job("cloud-vm", "office", 20, 32), Job("queue", "flat", 5, 8), Job("monitoring", "flat", 5, 8)],
}
_VIRTUAL_MACHINES = [Job("cloud-vm", "office", 30)]
_STORAGE = [Job("object-store", "evening", 10, 14)]
_TRAINING = [Job("ml-training", "training", 30, 40, gpus=2.6)]
_INFERENCE = [Job("cloud-gpu", "office", 22, gpus=1.9)]

MACHINES = [
    *(Machine(site, name, COMPUTE, jobs) for site in SITES for name, jobs in _SHARED_COMPUTE.items()),
    *(Machine(site, name, STORAGE, _STORAGE) for site in SITES for name in ("disk1", "disk2")),
    *(Machine(site, "vm1", COMPUTE, _VIRTUAL_MACHINES, "cloud-vm") for site in SITES),
    Machine("sin", "vm2", COMPUTE, _VIRTUAL_MACHINES, "cloud-vm", datetime(2025, 6, 2, 3)),
    *(Machine(site, "pay1", COMPUTE, [Job("payments", "office", 11)], "payments") for site in ("sjc", "aar")),
    *(Machine(site, "gpu1", GPU, _TRAINING) for site in ("sjc", "osl")),
    *(Machine(site, "gpu2", GPU, _INFERENCE, "cloud-gpu") for site in ("aar", "osl")),
]
