"""The card of Guided play. It reminds the patient which gesture goes with the sign on the track.

When to act is read from the track, where the sign grows. The card says "Now!" only when the coach wants it to.
"""

from panda3d.core import NodePath

from game.hand.picture import HandPicture
from game.screens.rounds.column import INNER, WIDTH, StrengthGauge, backing, set_shown
from game.screens.rounds.legend import GENTLE_KEYS
from game.screens.rounds.pictograms import Pictogram
from game.session.coach import Coach
from game.session.keys import KeyArm
from game.session.play import Play
from game.ui import theme
from game.ui.shapes import box
from game.ui.widgets import Bar, Label
from myosphere_core.gestures import REST, gesture_title


class PromptCard:
    height = 352

    def __init__(self, parent: NodePath, play: Play, coach: Coach, arm: str, keys: KeyArm | None) -> None:
        self._play, self._coach, self._keys = play, coach, keys
        self.node = parent.attach_new_node("prompt card")
        backing(self.node, self.height)
        self.hand = HandPicture(self.node, arm, 14, -112, 184, REST)
        self._sign = Pictogram(self.node, 44 - WIDTH / 2, -44, 72)
        self._key = self.node.attach_new_node("key")
        box(self._key, 66, -26, 84, 32, theme.SOFT_TEXT, 7)
        self._key_name = Label(self._key, "", 66, -26, 22, theme.NIGHT, bold=True, width=76)
        self._name = Label(self.node, "", 0, -222, theme.BODY - 2, bold=True, width=INNER)
        self._detail = Label(self.node, "", 0, -257, theme.SMALL - 3, theme.SOFT_TEXT, width=INNER)
        self._held = Bar(self.node, 0, -281, INNER - 8, 8, theme.ACCENT)
        self._made = HandPicture(self.node, arm, 26 - INNER / 2, -318, 56, REST)
        self.gauge = StrengthGauge(self.node, 30, -318, INNER - 64)
        self._now = self.node.attach_new_node("now")
        for x, y, width, height in (
            *((side * (WIDTH / 2 - 4), -self.height / 2, 8, self.height) for side in (-1, 1)),
            *((0, edge, WIDTH, 8) for edge in (-4, 4 - self.height)),
            (0, -176, 150, 48),
        ):
            box(self._now, x, y, width, height, theme.ACCENT, 14)
        Label(self._now, "Now!", 0, -176, theme.BODY, theme.NIGHT, bold=True, width=134)

    def update(self) -> None:
        play, coach, prompt = self._play, self._coach, self._play.round.prompt
        asked, made = coach.asked, play.command.gesture if play.command.gesture in play.mapping else REST
        prompt = prompt if prompt and prompt.gesture == asked else None
        self.hand.show(asked)
        self._sign.show((prompt.action or "rest") if prompt else "")
        self._name.set(gesture_title(asked))
        graded = bool(prompt and prompt.obstacle == "bridge")
        self._detail.set((GENTLE_KEYS if graded and self._keys else "") or coach.lesson or "Hold steady" * graded)
        key = self._keys.key_name(asked) if self._keys else ""
        set_shown(self._key, key)
        self._key_name.set(key)
        set_shown(self._now, coach.says_now)
        set_shown(self._held.node, prompt and prompt.done)
        self._held.set(prompt.done if prompt else 0)
        self._made.show(made)
        stands_still = play.waits_for_glove or play.paused
        strength = play.command.strength if stands_still or made not in (asked, REST) else play.round.strength
        told_wrong = coach.advice is not None and coach.advice.topic in ("wrong", "early")
        self.gauge.update(
            strength, prompt.band if prompt else None, right_gesture=made == asked != REST and not told_wrong
        )
