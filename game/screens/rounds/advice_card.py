"""The coach's card: pictures first, and then a few easy words."""

from dataclasses import dataclass

from game.hand.picture import HandPicture
from game.screens.rounds.column import INNER, backing, set_shown
from game.screens.rounds.legend import sign_of
from game.screens.rounds.pictograms import Pictogram
from game.session.coach import ASKS_FOR_REST, Advice, Topic
from game.session.keys import KeyArm, controls_of
from game.session.play import Play
from game.ui import theme
from game.ui.screen import Screen
from game.ui.shapes import box
from game.ui.widgets import Label
from myosphere_core.gestures import REST, gesture_title

ADVICE: dict[Topic, tuple[str, str]] = {
    "wrong": ("", "Try this move"),
    "late": ("clock", "A little sooner"),
    "early": ("hourglass", "Wait a little"),
    "weak": ("stronger", "A little stronger"),
    "strong": ("gentler", "More gently"),
    "let_go": ("longer", "Keep holding"),
    "tense": ("rest", "Let your hand relax"),
    "wide": ("aim", "Aim for the star"),
    "bump": ("bump", "Oops, a bump"),
    "fell": ("fall", "Slowly near edges"),
    "too_weak": ("stronger", "Stronger moves count"),
    "too_short": ("longer", "Longer moves count"),
    "not_let_go": ("rest", "Relax after each move"),
    "no_purpose": ("aim", "Moves for stars count"),
    "dull": ("shine", "Relax to shine"),
}
"""The pictogram and the words of each topic. A lesson brings its own."""

_WITHOUT_HAND: tuple[Topic, ...] = ("wide", "fell", "no_purpose")
_SHOWN_S, _RELAXED_S = 1.8, 0.8  # A hand that teaches holds its gesture, and then relaxes, for this long.


@dataclass(frozen=True, slots=True)
class Note:
    """Something to show that is not the coach's advice, such as praise."""

    pictogram: str
    words: str


class AdviceCard:
    height = 250

    def __init__(self, screen: Screen, play: Play, arm: str, keys: KeyArm | None) -> None:
        self._play, self._keys, self._controls = play, keys, controls_of(play.round)
        self.node = screen.root.attach_new_node("advice")
        backing(self.node, self.height, theme.PANEL)
        self._words = Label(self.node, "", 0, -206, theme.SMALL + 2, bold=True, width=INNER, lines=2, height=80)
        self._alone = Pictogram(self.node, 0, -86, 132)

        self._pair = self.node.attach_new_node("pair")
        self._pictogram = Pictogram(self._pair, -64, -86, 88)
        self._hand = HandPicture(self._pair, arm, 46, -86, 128, REST)

        self._both = self.node.attach_new_node("both hands")
        self.made = HandPicture(self._both, arm, -64, -66, 92, REST)
        self.made.node.set_color_scale(0.75, 0.75, 0.8, 1)
        Pictogram(self._both, -64, -140, 40, "cross")
        self.asked = HandPicture(self._both, arm, 48, -66, 120, REST)
        Pictogram(self._both, 48, -144, 44, "tick")

        self._lesson = self.node.attach_new_node("lesson")
        self._teacher = screen.hand(arm, 24, -90, 156, REST, self._lesson)
        self._teacher.prepare(play.mapping)
        self._sign = Pictogram(self._lesson, -76, -42, 66)
        self._key = self._lesson.attach_new_node("key")
        box(self._key, -74, -150, 72, 28, theme.SOFT_TEXT, 6)
        self._key_name = Label(self._key, "", -74, -150, 19, theme.NIGHT, bold=True, width=66)
        self.shown: Advice | Note | None = None
        self._seconds = 0.0
        self.node.hide()

    def update(self, dt: float, content: Advice | Note | None) -> None:
        if content != self.shown:
            self.shown, self._seconds = content, 0.0
            set_shown(self.node, content)
            if content:
                self._lay_out(content)
        self._seconds += dt
        if isinstance(content, Advice) and content.topic in ("lesson", "show"):
            # The hand repeats its gesture until the patient makes it too, and then holds it with them.
            copied = self._play.command.gesture == content.gesture
            holding = copied or self._seconds % (_SHOWN_S + _RELAXED_S) < _SHOWN_S
            self._teacher.show(content.gesture if holding else REST)

    def _lay_out(self, content: Advice | Note) -> None:
        for part in (self._pair, self._both, self._lesson):
            part.hide()
        self._alone.show("")
        if isinstance(content, Note):
            self._alone.show(content.pictogram)
            self._words.set(content.words)
        elif content.topic in ("lesson", "show"):
            self._lay_out_lesson(content)
        else:
            self._lay_out_advice(content)

    def _lay_out_lesson(self, advice: Advice) -> None:
        self._lesson.show()
        self._sign.show(sign_of(self._controls.get(advice.gesture, "rest")))
        key = self._keys.key_name(advice.gesture) if self._keys else ""
        set_shown(self._key, key)
        self._key_name.set(key)
        self._words.set(advice.words or gesture_title(advice.gesture))

    def _lay_out_advice(self, advice: Advice) -> None:
        pictogram, words = ADVICE[advice.topic]
        self._words.set("Relax a little sooner" if (advice.topic, advice.gesture) == ("late", REST) else words)
        if advice.topic == "wrong":
            self._both.show()
            self.made.show(advice.made)
            self.asked.show(advice.gesture)
            if advice.gesture == REST:
                self._words.set(ADVICE["tense"][1])
        elif advice.topic in _WITHOUT_HAND or (advice.topic == "bump" and advice.gesture == REST):
            self._alone.show(pictogram)
        else:
            self._pair.show()
            self._pictogram.show(pictogram)
            self._hand.show(REST if advice.topic in ASKS_FOR_REST else advice.gesture)
