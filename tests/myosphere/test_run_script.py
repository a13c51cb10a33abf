import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_a_checkout_that_cannot_be_written_gets_one_line(tmp_path):
    for name in ("run.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / ".venv-lock").mkdir()  # Unlike a file mode, this stops root too.
    done = subprocess.run([sys.executable, tmp_path / "run.py", "setup"], capture_output=True, text=True, check=False)
    assert done.returncode == 1 and "a folder of your own" in done.stderr and len(done.stderr.splitlines()) == 1
