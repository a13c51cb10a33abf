import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from myosphere_core.gestures import REST
from recognizer import Recording
from recognizer.evaluation.split import split
from recognizer.recordings.splitting import takes_of


def numbered(*takes):
    """Each sample's value is its position."""
    joined = Recording.join(
        [Recording(np.zeros((len(cues), 8)), cues=cues) for cues in (np.repeat(*zip(*t, strict=True)) for t in takes)]
    )
    return Recording(np.arange(len(joined))[:, None].repeat(8, 1), cues=joined.cues, joins=joined.joins)


def positions(recording):
    return recording.samples[:, 0].astype(int).tolist()


runs = st.tuples(st.sampled_from([REST, "a", "b", "c"]), st.integers(4, 60))


@given(st.lists(st.lists(runs, min_size=1, max_size=8), min_size=1, max_size=4))
def test_no_hold_is_divided_and_nothing_is_lost_or_shared(takes):
    recording = numbered(*takes)
    sides = split(recording)
    learnt = set(positions(sides.learnt))
    assert sorted(positions(sides.learnt) + positions(sides.tested)) == positions(recording)
    assert set(sides.learnt.cues) == set(sides.tested.cues) == set(recording.cues)
    for gesture in recording.gestures:
        holds = [hold for hold in recording.holds() if hold.gesture == gesture]
        order = [[at in learnt for at in range(hold.start, hold.stop)] for hold in holds]
        flat = [side for hold in order for side in hold]
        assert flat == sorted(flat, reverse=True)
        assert (gesture in sides.cut) == (len(holds) == 1) == any(len(set(hold)) > 1 for hold in order)
    for take in takes_of(sides.learnt) + takes_of(sides.tested):
        assert (np.diff(positions(take)) == 1).all()


def test_the_cut_falls_in_the_rest_after_three_of_five_holds():
    sides = split(numbered([(REST, 100), *[("a", 100), (REST, 100)] * 5]))
    assert (positions(sides.learnt), sides.cut) == (list(range(650)), ())


def test_single_runs_are_cut_at_60_percent():
    sides = split(numbered([(REST, 100), ("a", 100), ("b", 200)]))
    assert positions(sides.learnt) == [*range(60), *range(100, 160), *range(200, 320)]
    assert set(sides.cut) == {REST, "a", "b"}


def test_takes_of_pure_rest_are_shared_out_whole():
    sides = split(numbered(*[[(REST, 50)], [("a", 50)]] * 5))
    assert positions(sides.learnt) == list(range(300))
