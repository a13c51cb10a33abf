"""Shows a 3D hand that stands still as a picture of itself, which is eight times quicker to draw in software."""

import math

from panda3d.core import (
    BitMask32,
    Camera,
    CardMaker,
    ColorScaleAttrib,
    FrameBufferProperties,
    GraphicsOutput,
    NodePath,
    OrthographicLens,
    SamplerState,
    Texture,
)

from game.hand.view import HandView

WINDOW_BIT, _PICTURE_BIT = BitMask32.bit(0), BitMask32.bit(1)
"""The window's 2D camera has the first of these as its mask, and the camera that takes the picture the second."""
_MARGIN = 0.02  # The hand's signs have an edge that may reach beyond its square by this share of the side.


class HandCache:
    """Swaps the hand for a picture whenever it has not changed for a frame. The two match pixel for pixel."""

    def __init__(self, view: HandView, side: float) -> None:
        self.view, self._reach = view, side * (0.5 + _MARGIN)
        parts = view.node.get_children()
        self._solid = view.node.attach_new_node("solid hand")
        parts.reparent_to(self._solid)
        self._seen: tuple[object, tuple[int, ...]] = None, ()
        self._buffer: GraphicsOutput | None = None
        self._picture: NodePath | None = None

    def refresh(self, window: GraphicsOutput) -> None:
        """Call this just before each frame is drawn."""
        if self.view.node.is_empty() or self.view.node.is_hidden():
            return
        # The view makes a new pose whenever it redraws the hand, even an equal one.
        (pose, pixels), self._seen = self._seen, (self.view.pose, self._covered_pixels(window))
        if pose is not self._seen[0] or pixels != self._seen[1]:
            self.discard()
        elif self._picture is None:
            self._take_picture(window, *pixels)

    def discard(self) -> None:
        """Free the picture, and show the hand itself."""
        if self._picture is not None:
            self._picture.remove_node()
            self._solid.show(WINDOW_BIT)
        if self._buffer is not None:
            self._buffer.get_engine().remove_window(self._buffer)
        self._buffer = self._picture = None

    def _covered_pixels(self, window: GraphicsOutput) -> tuple[int, int, int, int]:
        """Return the left, right, bottom and top of the hand's square, in whole pixels of the window."""
        to_window = self.view.node.get_net_transform().get_mat()
        corners = [to_window.xform_point((reach, 0, reach)) for reach in (-self._reach, self._reach)]
        left, right = sorted((corner.x + 1) / 2 * window.get_x_size() for corner in corners)
        bottom, top = sorted((corner.z + 1) / 2 * window.get_y_size() for corner in corners)
        return math.floor(left), math.ceil(right), math.floor(bottom), math.ceil(top)

    def _take_picture(self, window: GraphicsOutput, left: int, right: int, bottom: int, top: int) -> None:
        self._picture = picture = self.view.node.attach_new_node("picture")
        texture, properties = Texture("still hand"), FrameBufferProperties()
        texture.set_minfilter(SamplerState.FT_nearest)
        texture.set_magfilter(SamplerState.FT_nearest)
        properties.set_rgba_bits(8, 8, 8, 8)
        properties.set_depth_bits(24)
        self._buffer = window.make_texture_buffer("still hand", right - left, top - bottom, texture, False, properties)
        if self._buffer is None or not self._buffer.get_fb_properties().alpha_bits:
            return  # This renderer cannot take the picture, so the hand itself stays.
        self._buffer.set_clear_color((0, 0, 0, 0))
        self._buffer.set_one_shot(True)

        # The picture's node has the window's coordinates, which run from -1 to 1.
        picture.set_transform(self.view.node.get_top(), picture.get_transform())
        x = [2 * edge / window.get_x_size() - 1 for edge in (left, right)]
        z = [2 * edge / window.get_y_size() - 1 for edge in (bottom, top)]
        lens = OrthographicLens()
        lens.set_film_size(x[1] - x[0], z[1] - z[0])
        lens.set_film_offset(sum(x) / 2, sum(z) / 2)
        lens.set_near_far(-1000, 1000)
        camera = Camera("still hand", lens)
        camera.set_scene(self._solid)
        camera.set_camera_mask(_PICTURE_BIT)
        camera.set_initial_state(self._solid.get_net_state().remove_attrib(ColorScaleAttrib))
        self._buffer.make_display_region().set_camera(picture.attach_new_node(camera))
        card = CardMaker("card")
        card.set_frame(x[0], x[1], z[0], z[1])
        picture.attach_new_node(card.generate()).set_texture(texture)
        self._solid.hide(WINDOW_BIT)
