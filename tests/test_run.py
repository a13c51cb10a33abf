import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_every_dependency_is_pinned_and_play_has_no_tensorflow():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = {line.split("==")[0].lower() for line in (ROOT / "constraints.txt").read_text("utf-8").splitlines()}

    def names(needs):
        return {re.match(r"[\w-]+", need)[0].lower() for need in needs}

    extras = [need for needs in project["optional-dependencies"].values() for need in needs]
    assert names(project["dependencies"] + extras) <= pins
    assert "tensorflow" not in names(project["dependencies"])
