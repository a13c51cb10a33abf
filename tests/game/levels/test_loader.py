import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from game.levels import load_level, shipped_levels
from game.levels.loader import user_levels
from game.rules.guided.course import Course
from game.rules.pieces.guided import KINDS
from myosphere_core.errors import UserError

HEAD = "version: 1\ntitle: Mine\ntrack:\n  - hurdle\n"


def load(folder, text, encoding="utf-8"):
    path = folder / "mine.yaml"
    path.write_bytes(text.encode(encoding))
    return load_level(path)


def test_shipped_levels_load_by_id():
    first = shipped_levels()[0]
    assert (first.id, first.title) == ("01-meadow", "First Roll")
    assert load_level("01-meadow") == first


def test_an_unknown_id_lists_the_known_ones():
    with pytest.raises(UserError, match="01-meadow"):
        load_level("moon")


@pytest.mark.parametrize("title", ["no", "007", "1e3", "null", "12:30", "2024-01-02", "on", "O'Brien", "../x", "李明"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_titles_and_gestures_stay_text(tmp_path, title, encoding):
    text = HEAD + "  - gap: {gesture: Mine}\n  - gap:\n      gesture: Mine\n"
    level = load(tmp_path, text.replace("Mine", title).replace("\n", "\r\n"), encoding)
    assert (level.id, level.title, level.track[1].gesture, level.track[2].gesture) == ("mine", title, title, title)


CLEAN = """version: 1
title: Zoë's
teach: yes
track:
  - road: {length: 10.5, turn: -40}
  - repeat: 2
    pieces:
      - hurdle
      - bridge:
          effort: 0.6
          gesture: "fist"
"""
HABITS = {
    "capitals": lambda text: text.upper().replace("ZOË'S", "Zoë's"),
    "version 1.0": lambda text: text.replace(": 1\n", ": 1.0\n"),
    "semicolons": lambda text: text.replace(", ", "; "),
    "decimal commas": lambda text: text.replace(".", ","),
    "tabs": lambda text: text.replace("  ", "\t").replace(": ", ":\t", 2),
    "tabs beside spaces": lambda text: text.replace("    ", "\t"),
    "word's signs": lambda text: re.sub('"(.*)"', r"“\1”", text).replace("-", "–"),
    "a heading": lambda text: "Level for Monday, 10:30\n------\n\n" + text,
    "empty rows": lambda text: text.replace("\n", "\n\t\n"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
}


@pytest.mark.parametrize("habits", [*([habit] for habit in HABITS), list(HABITS)], ids=" ".join)
def test_a_level_as_people_type_it_reads_as_the_clean_one(tmp_path, habits):
    text = CLEAN
    for habit in habits:
        text = HABITS[habit](text)
    assert load(tmp_path, text, "cp1252") == load(tmp_path, CLEAN)


@pytest.mark.parametrize(
    ("settings", "gesture"),
    [
        ("effort: 0,6, gesture: '1,5; a'", "1,5; a"),
        ("effort: 0,6;gesture: O'Brien", "O'Brien"),
        ("gesture: “007”; effort: 0.6;", "007"),
    ],
)
def test_quotes_beside_decimal_commas_and_semicolons(tmp_path, settings, gesture):
    bridge = load(tmp_path, HEAD + f"  - bridge: {{{settings}}}").track[1]
    assert (bridge.effort, bridge.gesture) == (0.6, gesture)


def test_a_mistyped_setting_is_not_taken_for_a_heading(tmp_path):
    with pytest.raises(UserError, match="not valid YAML"):
        load(tmp_path, "world = canyon\n" + HEAD)


def test_names_that_macos_and_notepad_change(tmp_path):
    for name in ("Zoe\N{COMBINING DIAERESIS}.yaml", "other.yaml.txt"):
        (tmp_path / name).write_text(HEAD)
    [level], [error] = user_levels(tmp_path)
    assert level.id == "Zoë" and "Rename it to other.yaml" in str(error)


def test_a_piece_may_be_written_in_any_style(tmp_path):
    level = load(tmp_path, HEAD + "  - gap:\n  - road: {length: 010}\n  - ramp:\n      turn: -20\n")
    assert [(piece.kind, piece.length, piece.turn) for piece in level.track[1:]] == [
        ("gap", None, 0),
        ("road", 10, 0),
        ("ramp", None, -20),
    ]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", 1, "version is missing"),
        (HEAD.replace("1", "3") + "world: moon\n", 1, "Update"),
        (HEAD.replace("Mine", ""), 2, "1 to 40"),
        (HEAD.replace("Mine", "[a]"), 2, "1 to 40"),
        (HEAD.replace("Mine", "a: b"), 2, "quotes"),
        (HEAD.replace("  - hurdle", "  hurdle"), 3, "must be a list"),
        (HEAD.replace("hurdle", "road"), 3, "no obstacle"),
        pytest.param(HEAD + "  - gap\n" * 100, 3, "more than 100", id="long"),
        (HEAD + "  - tunel\n", 5, "Did you mean 'tunnel'"),
        (HEAD + "  - gap:\n      turn: 3\n      length: 40\n", 7, "from 2 to 4"),
        (HEAD + "  - gap: {length: 3 m}\n", 5, "without a unit"),
        (HEAD + "  - gap: {length: nan}\n", 5, "must be a number"),
        (HEAD + "  - gap: {length: 3, 5}\n", 5, "with a point"),
        (HEAD + "  - gap: {size: 3}\n", 5, "length, turn, rise"),
        (HEAD + "world: moon\n", 5, "meadow, canyon, night"),
        (HEAD + "teach: maybe\n", 5, "yes or no"),
        (HEAD + "  - gap: {effort: 0.6}\n", 5, "Remove it"),
        (HEAD + "  - calm: {gesture: fist}\n", 5, "Remove it"),
        (HEAD + "  - gap: {gesture: rest}\n", 5, "gesture: fist"),
        (HEAD + "  - repeat: 0\n    pieces: [gap]\n", 5, "count from 1"),
        (HEAD + "  - repeat: 2\n", 5, "pieces: "),
        (HEAD + "  - repeat: 2\n    pieces: gap\n", 6, "must be a list"),
        (HEAD + "  - repeat: 2\n    pieces:\n      - gap\n      - gap: {turn: 99}\n", 8, "from -60 to 60"),
        (HEAD + "  - repeat: 2\n    pieces: [{repeat: 2, pieces: [gap]}]\n", 6, "inside another"),
        (HEAD + "  - repeat: 100\n    pieces: [gap]\n", 3, "more than 100"),
        (HEAD + "  - gap: 3\n", 5, "not one piece"),
        (HEAD + "  - door: {length: 3}\n", 5, "Remove it"),
        (HEAD + "  - checkpoint: {turn: 3}\n", 5, "Remove it"),
        (HEAD + "  - road: {length: 4, turn: 90}\n", 5, "longer"),
        (HEAD + "  - gap: {turn: 3\n  - door\n", 5, "close brackets"),
        (HEAD + "  - repeat: 2\n    pieces:\n    - gap\n\t- door\n", 8, "Indent with spaces"),
        (HEAD + "  - gap\x07\n", 5, "control character"),
        (HEAD.replace("Mine", r'"\UFFFFFFFF"'), 2, "backslash"),
        (HEAD.replace("Mine", r'"a\0\ud800"'), 2, "backslash"),
        (HEAD + "Title: Again\n", 5, "twice"),
        (HEAD + "---\n" + HEAD, 6, "second level"),
        (HEAD + "  - &a gap\n  - *a\n", 6, "aliases"),
        pytest.param(HEAD + "  - " + "[" * 5000, 5, "too deeply", id="deep"),
    ],
)
def test_a_mistake_is_one_line_with_file_line_and_remedy(tmp_path, text, line, words):
    with pytest.raises(UserError) as error:
        load(tmp_path, text)
    assert str(error.value).startswith(f"{tmp_path / 'mine.yaml'}, line {line}: ")
    assert words in str(error.value)
    assert "\n" not in str(error.value)


def test_a_repeat_is_written_out(tmp_path):
    level = load(tmp_path, HEAD + "  - repeat: 2\n    pieces: [gap, door]\nworld: Night\nteach: no\n")
    assert [piece.kind for piece in level.track] == ["hurdle", "gap", "door", "gap", "door"]
    assert (level.world, level.teach) == ("night", False)


def test_a_bad_file_in_a_folder_does_not_hide_the_good_ones(tmp_path):
    for name in ("a.yaml", "a.yml", "b.YML", "01-meadow.yaml", "endless.yaml", "._a.yaml", "notes.txt"):
        (tmp_path / name).write_text(HEAD)
    (tmp_path / "bad.yaml").write_text("title")
    (tmp_path / "folder.yaml").mkdir()
    levels, errors = user_levels(tmp_path)
    assert [level.id for level in levels] == ["a", "b"]
    assert ["Rename" in str(error) for error in errors] == [True, True, False, True, False]
    assert user_levels(tmp_path / "missing") == ([], [])


def test_pasted_no_break_spaces_are_spaces(tmp_path):
    assert load(tmp_path, HEAD.replace(" ", "\xa0")) == load(tmp_path, HEAD)


def test_a_huge_file_is_refused(tmp_path):
    with pytest.raises(UserError, match="limit"):
        load(tmp_path, HEAD + "#" * 200_000)


@given(st.integers(0, len(HEAD)), st.text("{}[]:-,&*!?#'\"\\|>% \n\tgap1é", max_size=12))
def test_any_typing_slip_gives_a_level_or_a_located_message(tmp_path, position, slip):
    try:
        assert load(tmp_path, HEAD[:position] + slip + HEAD[position:]).track
    except UserError as error:
        assert re.fullmatch(r".*mine\.yaml, line \d+: .+\.?", str(error))


def test_the_manual_has_a_working_example_and_names_every_piece(tmp_path):
    manual = (Path(__file__).parents[3] / "docs" / "levels.md").read_text(encoding="utf-8")
    assert load(tmp_path, manual.split("```yaml\n")[1].split("```")[0]).track
    assert all(f"| `{kind}`" in manual for kind in KINDS)


def test_a_levels_gesture_is_the_patients_in_any_letter_case(tmp_path):
    level = load(tmp_path, HEAD.replace("hurdle", "hurdle: {gesture: WAVE}") + "  - hurdle\n")
    obstacles = Course(level, {"fist": "jump", "Wave": "grow"}).obstacles
    assert [obstacle.gesture for obstacle in obstacles] == ["Wave", "fist"]
