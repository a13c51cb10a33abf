"""Shows a fault of the armband as a picture and a few large words."""

from panda3d.core import NodePath

from game.ui import theme
from game.ui.shapes import box, disc
from game.ui.widgets import Label
from recognizer.live.faults import Fault


def _link(node: NodePath) -> None:
    for index in range(4):
        height = 26 + 22 * index
        box(node, 28 * index - 42, height / 2 - 44, 20, height, theme.FAINT if index else theme.WARNING, 5)


def _battery(node: NodePath) -> None:
    box(node, -5, 0, 108, 62, theme.TEXT, 12)
    box(node, 53, 0, 14, 26, theme.TEXT, 4)
    box(node, -5, 0, 94, 48, theme.PANEL, 6)
    box(node, -39, 0, 16, 38, theme.WARNING, 3)


def _dongle(node: NodePath) -> None:
    box(node, 10, 0, 44, 36, theme.SOFT_TEXT, 3)
    box(node, -34, 0, 58, 54, theme.WARNING, 12)
    for y in (-8, 8):
        box(node, 16, y, 10, 8, theme.PANEL, 1)
    box(node, 54, 0, 14, 70, theme.TEXT, 4)


def _skin(node: NodePath) -> None:
    """Draw a forearm with the armband, one of whose sensors has lifted."""
    arm = node.attach_new_node("arm")
    arm.set_r(-35)
    box(arm, -8, 0, 116, 44, theme.FAINT, 20)
    disc(arm, 46, 0, 25, theme.FAINT)
    for y in (-22, 0, 34):
        box(arm, -22, y, 40, 18, theme.WARNING if y > 0 else theme.TEXT, 5)


def _program(node: NodePath) -> None:
    box(node, 0, 16, 18, 66, theme.WARNING, 8)
    disc(node, 0, -40, 11, theme.WARNING)


_PICTURES = {"link": _link, "battery": _battery, "dongle": _dongle, "skin": _skin, "program": _program}


class FaultPicture:
    """A round picture of what a fault is about: the link, the battery, the dongle, the skin or the program."""

    def __init__(self, parent: NodePath, x: float, y: float, radius: float = 80) -> None:
        self.node = parent.attach_new_node("fault picture")
        self.node.set_pos_hpr_scale((x, 0, y), (0, 0, 0), (radius / 80, 1, radius / 80))
        disc(self.node, 0, 0, 80, theme.PANEL)
        self._pictures = {about: self.node.attach_new_node(about) for about in _PICTURES}
        for about, draw in _PICTURES.items():
            draw(self._pictures[about])

    def show(self, fault: Fault | None) -> None:
        for about, picture in self._pictures.items():
            picture.show() if fault and about == fault.about else picture.hide()


class FaultCard:
    """A card, 860 wide and 200 high, with a fault's picture, headline and advice. It is hidden without a fault."""

    def __init__(self, parent: NodePath, x: float, y: float, backed: bool = True) -> None:
        self.node = parent.attach_new_node("fault")
        self.node.set_pos(x, 0, y)
        if backed:
            box(self.node, 0, 0, 890, 230, theme.NIGHT, 28)
        self._picture = FaultPicture(self.node, -326, 0)
        self._headline = Label(self.node, "", -216, 62, theme.TITLE, bold=True, align="left", width=626)
        self._advice = Label(self.node, "", -216, -40, theme.BODY + 4, align="left", width=646, lines=2, height=124)
        self.node.hide()

    def show(self, fault: Fault | None) -> None:
        self.node.show() if fault else self.node.hide()
        if fault:
            self._picture.show(fault)
            self._headline.set(fault.headline)
            self._advice.set(fault.advice)


class WarningStrip:
    """A line of warning about a fault that does not stop play yet."""

    def __init__(self, parent: NodePath) -> None:
        self.node = parent.attach_new_node("warning")
        box(self.node, 0, 0, 720, 56, theme.GLASS)
        self._picture = FaultPicture(self.node, -328, 0, 25)
        self._words = Label(self.node, "", -292, 0, theme.SMALL + 2, theme.WARNING, align="left", width=636)
        self.node.hide()

    def show(self, warning: Fault | None) -> None:
        self.node.show() if warning else self.node.hide()
        if warning:
            self._picture.show(warning)
            self._words.set(str(warning))
