from types import SimpleNamespace

import pytest

from game.levels.daily import daily_level
from game.session.ghosts import GhostStore
from tests.game.session.history import day


def round_of(x=1.0, stars=5, time=60.0, finished=True, on=0, gesture="fist"):
    level, mapping = daily_level(day(on), ()), {gesture: "jump"}
    return SimpleNamespace(level=level, mapping=mapping, stars=stars, time=time, finished=finished, trace=[(x, 2, 0.5)])


def test_the_ghost_has_the_most_stars_and_then_the_shortest_time(tmp_path):
    ghosts = GhostStore(tmp_path, "therapy")
    tries = [(5, 60, True), (4, 30, True), (9, 30, False), (5, 61, True), (5, 59, True), (6, 99, True)]
    kept = []
    for x, result in enumerate(tries):
        ghosts.offer(round_of(x, *result))
        kept.append(ghosts.trace(round_of()))
    assert kept == [[(x, 2, 0.5)] for x in (0, 0, 0, 0, 4, 5)]


def test_another_course_hand_or_kind_of_play_has_its_own_ghost(tmp_path):
    ghosts = GhostStore(tmp_path, "therapy")
    ghosts.offer(round_of())
    assert not ghosts.trace(round_of(on=1)) and not ghosts.trace(round_of(gesture="open"))
    assert not GhostStore(tmp_path, "simulated").trace(round_of())
    ghosts.offer(round_of(gesture="open"))
    assert ghosts.trace(round_of())
    ghosts.offer(round_of(stars=1, on=1))
    assert ghosts.trace(round_of(on=1))


@pytest.mark.parametrize(
    ("old", "new", "is_replaced"),
    [(b"]]}", b"", True), (b"100", b"NaN", True), (b"{", b"\xff", True), (b'"version":1', b'"version":2', False)],
)
def test_a_damaged_or_newer_file_is_no_ghost_and_no_error(tmp_path, old, new, is_replaced):
    ghosts = GhostStore(tmp_path, "therapy")
    ghosts.offer(round_of())
    [file] = tmp_path.glob("ghosts/*/*")
    file.write_bytes(file.read_bytes().replace(old, new))
    assert ghosts.trace(round_of()) == []
    ghosts.offer(round_of(stars=1))
    assert bool(ghosts.trace(round_of())) == is_replaced


def test_a_ghost_that_cannot_be_written_is_only_a_warning(tmp_path, caplog):
    (tmp_path / "ghosts").write_text("")
    GhostStore(tmp_path, "therapy").offer(round_of())
    assert "cannot be written" in caplog.text
