import subprocess

import pytest

from dbt_build import copy_project


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """A git repository of the work tree as it is now, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    copy_project(folder, "pyproject.toml", "README.md", ".gitignore", "python_helpers")
    author = ["-c", "user.name=test", "-c", "user.email=test@example.com"]
    for command in [["init", "-b", "main"], ["add", "."], [*author, "commit", "-m", "Test"]]:
        subprocess.run(["git", *command], cwd=folder, check=True, capture_output=True)
    return folder
