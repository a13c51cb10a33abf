"""Carry's rules, played by hands that each do one thing right or wrong."""

import random

import pytest

from game.levels import load_level, shipped_levels
from game.rules.carry.hand import carry_gestures
from game.rules.carry.round import CarryRound
from game.rules.difficulty import Difficulty
from game.rules.level import Level
from game.rules.mapping import default_map
from game.scripted.carry import CarryPlayer
from game.scripted.player import Body, PlayerTraits
from myosphere_core.errors import UserError
from myosphere_core.gestures import DEFAULT_GESTURES, REST

RESTING = (REST, 0.0)
ONE, FIVE = ("fist",), DEFAULT_GESTURES


def new_round(*pieces, gestures=FIVE, difficulty=0.3, adapt=False, teach=False):
    track = [{"kind": piece} if isinstance(piece, str) else piece for piece in pieces]
    level = Level(id="test", title="Test", kind="carry", teach=teach, track=track)
    return CarryRound(level, default_map(gestures), Difficulty(difficulty, adapt=adapt))


def play(round, hand, until=lambda: False):
    """Play with `hand`, which gives the command for each 20 ms, and return the events."""
    events = []
    while not round.finished and not until():
        assert round.time < 30 * round.possible_stars
        command = hand(round)
        events += round.step(*command) + round.step(*command)
    return events


def hold(round, command, seconds):
    end = round.time + seconds
    return play(round, lambda _: command, lambda: round.time >= end)


def gripping(effort):
    """Return a hand that follows the prompts at once, and always closes with the same effort."""

    def hand(round):
        prompt = round.prompt
        if not (prompt and prompt.now):
            return RESTING
        return prompt.gesture, effort if prompt.gesture == round.close_gesture else 1.0

    return hand


def to_the_basket(round, effort=0.85):
    return play(round, gripping(effort), lambda: round.attempt.should_drop)


def details(events, kind, name):
    return [event.detail[name] for event in events if event.kind == kind]


@pytest.mark.parametrize(
    ("gestures", "expected"),
    [
        (FIVE, ("fist", "extension")),
        (("extension", "open", "pinch", "grip"), ("grip", "open")),
        (("fist", "flexion"), ("fist", None)),
        (("tap", "radial"), ("radial", None)),
        (("open", "extension"), ("extension", "open")),
        (("tap", "extension"), ("extension", None)),
        (("tap",), ("tap", None)),
    ],
)
def test_each_hand_gets_the_most_natural_gestures(gestures, expected):
    assert carry_gestures(gestures) == expected


def test_a_good_carry_wins_the_star_and_both_holds_are_useful():
    round = new_round("ball")
    events = play(round, gripping(0.85))
    kinds = ["prompt", "useful", "prompt", "useful", "accepted", "land", "star", "obstacle", "finished"]
    assert [event.kind for event in events] == kinds
    assert details(events, "useful", "gesture") == ["fist", "extension"]
    assert (round.stars, round.rating, round.progress, round.prompt) == (1, 3, 1, None)


def test_a_slow_hand_may_pass_through_rest_on_its_way_to_open():
    round = new_round("ball", difficulty=1)
    to_the_basket(round)
    hold(round, ("fist", 0.2), 1.0)
    hold(round, RESTING, 2.5)
    assert round.attempt.phase == "carrying"
    hold(round, ("extension", 1.0), 2)
    assert round.stars == 1


def test_with_one_gesture_letting_go_drops_the_sphere_but_a_dropout_does_not():
    round = new_round("ball", gestures=ONE)
    play(round, gripping(0.85), lambda: round.attempt.way.place > 1)
    hold(round, RESTING, 0.3)
    to_the_basket(round)
    assert round.prompt.gesture == REST
    hold(round, RESTING, 1)
    assert round.stars == 1


@pytest.mark.parametrize(
    ("piece", "effort", "reason", "falls"), [("heavy", 0.7, "weak", 1), ("egg", 1.2, "strong", 0), ("ball", 0.9, "", 0)]
)
def test_a_weak_grip_drops_the_sphere_and_a_hard_one_cracks_it(piece, effort, reason, falls):
    round = new_round(piece, difficulty=0.7)
    events = play(round, gripping(effort))
    assert (round.attempt.miss, round.falls, round.stars) == (reason, falls, not reason)
    assert round.attempt.cracked == (reason == "strong")
    assert "fist" in details(events, "useful", "gesture")


def test_the_overshoot_at_the_start_of_a_hold_cracks_nothing():
    round = new_round("egg", difficulty=1)
    play(round, gripping(1.8), lambda: round.attempt.phase == "carrying" and round.attempt.phase_s > 0.4)
    play(round, gripping(0.68))
    assert round.stars == 1


def test_a_gust_needs_a_change_of_grip():
    piece = {"kind": "ball", "effort": 0.6, "gust": 0.4, "length": 10}
    unchanged, following = new_round(piece, difficulty=0.9), new_round(piece, difficulty=0.9)
    play(unchanged, gripping(0.6))
    play(following, lambda round: gripping(1.0 if round.attempt.gust else 0.6)(round))
    assert (unchanged.attempt.miss, following.stars) == ("weak", 1)


@pytest.mark.parametrize(
    ("gestures", "command", "reason"),
    [(FIVE, RESTING, "let_go"), (FIVE, ("extension", 1), "early"), (ONE, RESTING, "let_go")],
)
def test_a_sphere_released_on_the_way_falls_and_nothing_was_useful(gestures, command, reason):
    round = new_round("ball", gestures=gestures)
    events = play(round, gripping(0.85), lambda: round.attempt.way.place > 0.5) + hold(round, command, 3)
    assert (details(events, "miss", "reason"), round.falls, round.stars) == ([reason], 1, 0)
    assert not details(events, "useful", "gesture")


@pytest.mark.parametrize(
    ("gesture", "seconds", "made"), [("ulnar", 0.7, ["ulnar"]), ("ulnar", 0.3, []), ("extension", 1, [])]
)
def test_a_wrong_move_costs_the_star_but_a_slip_or_opening_first_does_not(gesture, seconds, made):
    round = new_round("ball")
    events = hold(round, RESTING, 1.2) + hold(round, (gesture, 1), seconds) + play(round, gripping(0.85))
    assert (details(events, "miss", "made"), round.stars) == (made, not made)


def test_the_hand_must_rest_between_carries():
    round = new_round("ball", "ball")
    to_the_basket(round)
    hold(round, ("extension", 1), 1)
    hold(round, ("fist", 0.85), 3)
    assert (round.stars, round.attempt.phase, round.prompt.relax, round.prompt.now) == (1, "resting", True, False)
    play(round, gripping(0.85))
    assert round.stars == 2


def test_a_marked_sphere_wins_only_in_its_own_basket():
    round = new_round({"kind": "ball", "mark": "square"})
    play(round, gripping(0.85), lambda: round.attempt.way.at_stop)
    hold(round, ("extension", 1), 2)
    assert (round.attempt.landing.mark, round.attempt.miss, round.falls) == ("circle", "early", 0)


def test_the_hand_travels_on_past_a_cup_unless_the_patient_has_begun_to_let_go():
    rounds = [new_round({"kind": "ball", "into": "cup"}) for _ in range(2)]
    for round, command in zip(rounds, (("fist", 0.85), RESTING), strict=True):
        to_the_basket(round)
        hold(round, command, 3.5)
        hold(round, ("extension", 1), 2)
    assert [(round.attempt.miss, round.falls) for round in rounds] == [("late", 1), ("", 0)]


def test_a_cart_must_be_waited_for():
    round = new_round({"kind": "ball", "into": "cart"})
    play(round, gripping(0.85), lambda: round.attempt.way.at_stop)
    hold(round, ("extension", 1), 2)
    assert (round.attempt.miss, round.falls) == ("early", 1)


def test_each_scoop_narrows_the_band_until_the_cone_is_full():
    round = new_round(*["scoop"] * 5)
    play(round, gripping(0.8))
    tops = [attempt.band[1] for attempt in round.done]
    assert tops[0] > tops[1] > tops[2] > tops[3] and tops[4] == tops[0]


@pytest.mark.parametrize(
    ("hand", "reason", "useful"),
    [
        (lambda round: RESTING, "late", 0),
        (lambda round: ("fist", 0.85), "tense", 0),
        (lambda round: ("fist", float("nan")) if round.attempt.rested else RESTING, "weak", 0),
        (lambda round: RESTING if round.attempt.way.at_stop else gripping(0.85)(round), "late", 3),
        (lambda round: ("fist", 0.85) if round.attempt.should_drop else gripping(0.85)(round), "tense", 3),
    ],
    ids=["resting", "clenched", "no strength", "cannot open", "slow to let go"],
)
def test_nobody_is_stuck_and_help_wins_no_star(hand, reason, useful):
    round = new_round("ball", {"kind": "egg", "into": "cart"}, "ball")
    events = play(round, hand)
    assert (round.stars, round.falls, details(events, "obstacle", "helped")) == (0, 0, [True] * 3)
    assert details(events, "miss", "reason") == [reason] * 3
    assert len(details(events, "useful", "gesture")) == useful


@pytest.mark.parametrize("effort", [0.4, 1.2])
def test_the_demands_come_down_to_a_hand_that_cannot_grade(effort):
    round = new_round(*["heavy", "egg"] * 7, difficulty=0.8, adapt=True)
    play(round, gripping(effort))
    assert round.stars < 14 and sum(not attempt.miss for attempt in round.done[-6:]) >= 5


@pytest.mark.parametrize(("hold_s", "rest_s"), [(0.6, 0.0), (1.5, 1.5)])
def test_moves_made_without_a_look_at_the_screen_earn_next_to_nothing(hold_s, rest_s):
    round, choices = new_round(*["ball"] * 12, adapt=True), random.Random(0)
    events = hold(round, RESTING, 2)
    while not round.finished:
        events += hold(round, (choices.choice(FIVE), 0.9), hold_s) + hold(round, RESTING, rest_s)
    assert round.stars <= 1 and len(details(events, "useful", "gesture")) * 60 / round.time < 4


def test_a_teaching_level_explains_each_idea_twice():
    round, lessons = new_round("egg", "egg", "egg", gestures=ONE, teach=True), [[], [], []]

    def reading(round):
        if round.prompt and round.prompt.lesson and round.attempt.phase != "dropping":
            lessons[len(round.done)].append(round.prompt.lesson)
        return gripping(0.68)(round)

    play(round, reading)
    assert list(dict.fromkeys(lessons[0])) == [
        "Make a fist to pick it up",
        "An egg. Hold it gently",
        "Relax to drop it",
    ]
    assert lessons[1] and not lessons[2]


@pytest.mark.parametrize(("gestures", "difficulty"), [(ONE, 0), (ONE, 1), (FIVE, 0), (FIVE, 1), (("tap",), 0.3)])
def test_the_scripted_player_wins_every_star_of_the_level_that_has_every_idea(gestures, difficulty):
    round = CarryRound(load_level("carry-12-fair"), default_map(gestures), Difficulty(difficulty, adapt=False))
    play(round, CarryPlayer(Body(0, PlayerTraits(reaction_s=0.1))).intent)
    assert round.stars == round.possible_stars


def test_a_slow_player_with_one_gesture_keeps_up_the_dose():
    round = CarryRound(load_level("carry-02-far"), default_map(ONE), Difficulty())
    events = play(round, CarryPlayer(Body(1, PlayerTraits(reaction_s=1.5))).intent)
    assert len(details(events, "useful", "gesture")) * 60 / round.time >= 11


def test_each_idea_first_comes_in_a_teaching_level():
    seen, levels = set(), [level for level in shipped_levels() if level.kind == "carry"]
    for level in levels:
        ideas = {idea for piece in level.track for idea in (piece.kind, piece.into, bool(piece.mark) and "mark")}
        ideas |= {"gust" for piece in level.track if piece.gust}
        assert level.teach or ideas <= seen, level.id
        seen |= ideas
    assert len(levels) == 12


@pytest.mark.parametrize(
    ("piece", "words"),
    [
        ("ball: {into: bucket}", "Use one of: basket, cup, cart"),
        ("ball: {mark: star}", "Use one of: circle, square, triangle"),
        ("scoop: {into: cup}", "always goes on the cone"),
        ("ball: {mark: circle, into: cup}", "Remove 'into'"),
        ("ball: {mark: circle, length: 5}", "Remove 'length'"),
        ("ball: {into: cart, length: 10}", "8 or less"),
        ("egg: {gust: 2}", "Choose from -0.4 to 0.4"),
        ("egg: {turn: 20}", "no turn to set"),
        ("hurdle", "no piece called 'hurdle'"),
    ],
)
def test_a_bad_piece_is_refused_with_its_line_and_the_remedy(tmp_path, piece, words):
    (path := tmp_path / "mine.yaml").write_text(
        f"version: 2\nkind: carry\ntitle: Mine\ntrack:\n  - ball\n  - {piece}\n"
    )
    with pytest.raises(UserError, match=f"line 6: .*{words}"):
        load_level(path)


def test_the_balloon_waits_out_the_pause_that_ends_tapping():
    lingers = [new_round("ball", gestures=(gesture,)).attempt.demands.linger_s for gesture in ("fist", "tap")]
    assert lingers[1] == pytest.approx(lingers[0] + 1.3)
