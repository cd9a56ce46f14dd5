"""A run of the Impact Framework that does only energy x PUE x intensity, for comparison."""

import json
import shutil
from datetime import datetime, timedelta
from pathlib import Path

MACHINES, HOURS = 100, 720
MACHINE_HOURS = MACHINES * HOURS


def command(folder: Path) -> list[str] | None:
    """Writes the manifest and returns the command that computes it, or None where there is no `if-run`."""
    program = shutil.which("if-run")
    if program is None:
        return None

    hours = [f"{datetime(2025, 7, 1) + timedelta(hours=hour):%Y-%m-%dT%H:%M:%SZ}" for hour in range(HOURS)]
    observations = [
        {"timestamp": hour, "duration": 3600, "energy": 0.3, "pue": 1.2, "intensity": 250} for hour in hours
    ]
    multiply = {
        "path": "builtin",
        "method": "Multiply",
        "config": {"input-parameters": ["energy", "pue", "intensity"], "output-parameter": "carbon"},
    }
    machine = {"pipeline": {"compute": ["carbon"]}, "inputs": observations}
    manifest = {
        "name": "benchmark",
        "initialize": {"plugins": {"carbon": multiply}},
        "tree": {"children": {f"m{number}": machine for number in range(MACHINES)}},
    }
    # JSON is YAML.
    path = folder / "manifest.yml"
    path.write_text(json.dumps(manifest))
    return [program, "--manifest", str(path), "--output", str(folder / "computed")]
