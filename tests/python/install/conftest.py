import shutil
import subprocess

import pytest

from dbt_build import PROJECT, PROJECT_PARTS


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """A git repository of the work tree as it is now, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    for part in [*PROJECT_PARTS, "pyproject.toml", "README.md", ".gitignore", "python_helpers"]:
        (shutil.copytree if (PROJECT / part).is_dir() else shutil.copy)(PROJECT / part, folder / part)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.com"]
    for command in [["init", "-b", "main"], ["add", "."], [*author, "commit", "-m", "Test"]]:
        subprocess.run(["git", *command], cwd=folder, check=True, capture_output=True)
    return folder
