"""A camera without a window, and rounds to play in front of it."""

import numpy as np
from panda3d.core import (
    Camera,
    FrameBufferProperties,
    GraphicsEngine,
    GraphicsPipe,
    GraphicsPipeSelection,
    NodePath,
    PerspectiveLens,
    Point2,
    WindowProperties,
)

from game.levels import Level, Piece
from game.rules.controls import STEP
from game.rules.difficulty import Difficulty
from game.rules.guided.round import GuidedRound
from game.scripted.guided import GuidedPlayer
from myosphere_core.actions import ACTIONS
from myosphere_core.gestures import REST

MAPPING = {f"gesture {action}": action for action in ACTIONS}


def new_camera(aspect=16 / 9):
    root, lens = NodePath("root"), PerspectiveLens()
    lens.set_aspect_ratio(aspect)
    return root, root.attach_new_node(Camera("camera", lens))


def new_round(level):
    return GuidedRound(level, MAPPING, Difficulty(adapt=False))


def short_round(*kinds, world="meadow", **shape):
    return new_round(Level(id="test", title="Test", world=world, track=[Piece(kind=kind, **shape) for kind in kinds]))


def frames(round, *scenes, idle=False, steps=3):
    """Play the round to the basket, and yield each frame's events."""
    player = GuidedPlayer()
    while not round.finished:
        assert round.time < 600
        events = [event for _ in range(steps) for event in round.step(*((REST, 0) if idle else player.intent(round)))]
        for scene in scenes:
            scene.update(steps * STEP, events)
        yield events


def on_screen(camera, node):
    """Return where a node is drawn, from (0, 0) at the bottom left to (1, 1)."""
    spot = Point2()
    assert camera.node().get_lens().project(node.get_pos(camera), spot)
    return (spot.x + 1) / 2, (spot.y + 1) / 2


def photograph(camera):
    """Return red, green and blue from 0 to 1, as the software renderer draws them, bottom row first."""
    pipe = GraphicsPipeSelection.get_global_ptr().make_pipe("TinyOffscreenGraphicsPipe", "p3tinydisplay")
    engine = GraphicsEngine.get_global_ptr()
    properties = FrameBufferProperties.get_default(), WindowProperties(size=(320, 180))
    buffer = engine.make_output(pipe, "scene test", 0, *properties, GraphicsPipe.BF_refuse_window)
    try:
        buffer.make_display_region().set_camera(camera)
        engine.render_frame()
        return np.array(buffer.get_screenshot().get_ram_image_as("RGB")).reshape(180, 320, 3) / 255
    finally:
        engine.remove_window(buffer)
