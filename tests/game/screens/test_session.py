from clinic import Plan
from game.levels import shipped_levels
from game.screens.menus.home import HomeScreen
from game.screens.rounds.play import PlayScreen
from game.screens.rounds.rest import RestScreen
from game.screens.rounds.results import DoneScreen
from recognizer.calibration import CalibrationStore
from recognizer.calibration.cues import perform, wizard_cues
from recognizer.sources import SimulatedArm

SHORT_LEVEL = "version: 1\ntitle: Short\nworld: night\ntrack:\n  - hurdle\n  - tunnel\n  - door\n"


def prescribe(game, **plan):
    game.store.plans.accept(game.store.plans.add(game.patient, Plan(**plan)))
    game.navigator.home(game.patient)
    game.tick()


def add_level(game, name="short", text=SHORT_LEVEL):
    (game.store.folder / "levels").mkdir(exist_ok=True)
    (game.store.folder / "levels" / f"{name}.yaml").write_text(text)


def warm_up(game):
    game.click("Next")
    game.follow_cues()


def test_a_whole_session_by_one_gesture_alone_with_the_band_turned(game):
    game.patient = game.store.add_patient("Ann")
    recording = perform(SimulatedArm(sitting=1), wizard_cues(["open"]))
    CalibrationStore(game.store.patient_folder(game.patient)).save(recording, ["open"])
    game.band.source.arm.turn_band(140)
    add_level(game)
    prescribe(game, dose=5, levels=["short"])
    for button in ("Settings", "Done", "Play", "Next"):
        game.choose_by_gesture(button, "open")
    game.follow_cues()
    game.play_round()
    game.choose_by_gesture("Next", "open")
    game.play_round()
    game.choose_by_gesture("Finish", "open")
    assert isinstance(game.screen, DoneScreen) and game.says("Done for today")
    game.choose_by_gesture("Close", "open")
    assert not game.window.running


def test_keeping_still_pauses_and_a_gesture_stops(ann):
    ann.click("Play")
    warm_up(ann)
    ann.wait(21)
    assert ann.says("Taking a rest?")
    ann.choose_by_gesture("Stop")
    ann.choose_by_gesture("Home")
    assert isinstance(ann.screen, HomeScreen)


def test_a_gesture_that_is_still_held_chooses_nothing_on_the_next_screen(ann):
    ann.wait(1.5)
    ann.band.intend("fist")
    ann.wait(3)
    screen = ann.screen
    assert not isinstance(screen, HomeScreen)
    ann.wait(6)
    assert ann.screen is screen


def test_finishing_a_level_opens_the_next_and_a_rest_is_offered(ann):
    first, second = shipped_levels()[:2]
    prescribe(ann, rest_every_minutes=1, easiest=0.35, hardest=0.4)
    ann.click("Map")
    assert ann.says(first.title) and not ann.says(second.title)
    ann.click(first.title)
    warm_up(ann)
    play = ann.play_round()
    assert ann.says("Well done") and ann.says(f"{play.round.stars} of {play.round.possible_stars}")
    assert not ann.says("✔")
    ann.click("Next")
    assert isinstance(ann.screen, RestScreen)
    ann.wait(4)
    ann.click("Go on")
    assert ann.screen.play.round.level == second
    record = ann.store.rounds(ann.patient)[0]
    assert 1 <= record.stars <= 3 and 0.35 <= record.difficulty <= 0.4
    assert [event.kind for event in ann.store.events(record.session_id)].count("rest") == 1


def test_the_plan_chooses_the_gestures_and_their_actions(ann):
    add_level(ann)
    prescribe(ann, gestures={"fist": "jump", "flexion": "shrink"}, levels=["short"], message="Well done, <Ann>")
    assert ann.says("Well done, <Ann>")
    ann.click("Play")
    warm_up(ann)
    assert ann.play_round().mapping == {"fist": "jump", "flexion": "shrink"}
    assert set(ann.store.rounds(ann.patient)[0].gestures) == {"fist", "flexion"}
    ann.click("Again")
    ann.play_round()
    assert ann.says("Best ") or ann.says("New best")


def test_a_patient_can_give_any_gesture_any_action(ann):
    for button in ("Settings", "Moves and actions", "Go back", "Done", "Done", "Play"):
        ann.click(button)
    warm_up(ann)
    assert ann.screen.play.mapping["flexion"] == "jump"


def test_the_endless_course_goes_on_until_the_dose_is_done(ann):
    prescribe(ann, dose=6)
    ann.click("Map")
    ann.click("Endless")
    warm_up(ann)
    while isinstance(ann.screen, PlayScreen):
        ann.play_round()
    ann.click("Finish")
    assert 6 <= sum(record.repetitions for record in ann.store.rounds(ann.patient)) < 16


def test_a_mistake_in_an_own_level_is_shown_with_its_line(ann):
    add_level(ann, "typo", SHORT_LEVEL.replace("tunnel", "tunel"))
    for button in ("Map", "My levels", "✕ A file has a mistake"):
        ann.click(button)
    assert ann.says("typo.yaml") and ann.says("line 6")


def test_a_guests_moves_get_no_actions_before_they_are_known(game):
    for button in ("Guest", "Back", "Settings"):
        game.click(button)
    assert game.says("Settings") and not game.says("Moves and actions")


def test_an_arm_that_was_not_kept_does_not_outlast_the_wizard(ann):
    for button in ("Settings", "Set up my moves", "Left arm"):
        ann.click(button)
    ann.navigator.home(ann.navigator._session.patient)  # The game does this after an hour away.
    assert ann.navigator._session.patient.arm == "right"
