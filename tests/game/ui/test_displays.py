"""The window on X servers that are small, dense or have no OpenGL."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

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


SMALL_SCRIPT = """
import json, sys
from pathlib import Path
from game.ui.screen import Screen
from game.ui.window import Window

with Window() as window:
    window.show(screen := Screen(window))
    hand, pictures = screen.hand("left", 101.3, -40.7, 300, "extension"), []
    for name in ("live", "cached", "moving"):
        if name == "moving":
            hand.show("fist")
            window.update(0.3)
        window.screenshot(Path(sys.argv[1]) / f"{name}.png")
        pictures.append(bool(screen.root.find("**/picture")))
    place = window.base.win.get_properties()
    right, bottom = place.get_x_origin() + place.get_x_size(), place.get_y_origin() + place.get_y_size()
    print(json.dumps([window.renderer, window.quality, right, bottom, pictures]))
"""


def run_on_display(script, argument, *screen):
    """Run the script on a new display, and return the JSON that it prints."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", *screen]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            done = subprocess.run(
                [sys.executable, "-c", script, argument],
                # Freed memory is overwritten, so that using it at exit crashes every time and not by chance.
                env=os.environ | {"DISPLAY": f":{int(server.stdout.readline())}", "MALLOC_PERTURB_": "165"},
                cwd=Path(__file__).parents[3],
                capture_output=True,
                check=True,
            )
        finally:
            server.terminate()
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def small_display(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pictures")
    return folder, *run_on_display(SMALL_SCRIPT, folder, "800x600x24")


def test_a_small_display_holds_the_whole_window_and_without_a_graphics_card_it_starts_light(small_display):
    _, _, quality, right, bottom, _ = small_display
    assert (quality, right) == ("light", 800) and 450 <= bottom <= 600


def test_a_still_hand_becomes_a_picture_that_looks_the_same(small_display):
    folder, renderer, *_, pictures = small_display
    if "llvmpipe" not in renderer:
        pytest.skip("needs Mesa")
    live, cached, moving = (np.array(Image.open(folder / f"{name}.png"), int) for name in ("live", "cached", "moving"))
    assert pictures == [False, True, False]
    assert (abs(live - cached).max(axis=-1) > 12).sum() < 50 and (abs(live - moving).max(axis=-1) > 12).sum() > 2000


def test_a_dense_screen_without_opengl_gets_a_large_window_drawn_in_software(tmp_path):
    assert run_on_display(SCRIPT, tmp_path / "window.png", "3840x2160x24", "-extension", "GLX") == "TinyPanda"
    with Image.open(tmp_path / "window.png") as picture:
        _, top, _, bottom = picture.convert("L").point(lambda level: 255 * (level > 200)).getbbox()
        assert picture.width > 0.8 * 3840 and bottom - top > 2160 / 45
