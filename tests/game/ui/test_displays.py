"""The window on X servers that are dense or have no OpenGL."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux" or not shutil.which("Xvfb"), reason="needs Xvfb")

SCRIPT = """
import json, sys
from pathlib import Path
from game.ui.widgets import Label
from game.ui.window import Window

with Window() as window:
    Label(window.canvas, "H", 0, 0)
    window.draw()
    window.screenshot(Path(sys.argv[1]))
    print(json.dumps(window.base.pipe.get_interface_name()))
"""


def test_a_dense_screen_without_opengl_gets_a_large_window_drawn_in_software(tmp_path):
    from PIL import Image

    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "3840x2160x24", "-extension", "GLX"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            done = subprocess.run(
                [sys.executable, "-c", SCRIPT, tmp_path / "window.png"],
                # Freed memory is overwritten, so that using it at exit crashes every time and not by chance.
                env=os.environ | {"DISPLAY": f":{int(server.stdout.readline())}", "MALLOC_PERTURB_": "165"},
                cwd=Path(__file__).parents[3],
                capture_output=True,
                check=True,
            )
        finally:
            server.terminate()
    assert json.loads(done.stdout) == "TinyPanda"
    with Image.open(tmp_path / "window.png") as picture:
        _, top, _, bottom = picture.convert("L").point(lambda level: 255 * (level > 200)).getbbox()
        assert picture.width > 0.8 * 3840 and bottom - top > 2160 / 45
