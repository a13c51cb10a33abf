import numpy as np

from game.hand.picture import paint_hand


def test_pictures_differ_by_gesture_fit_their_square_and_mirror_for_the_left_arm():
    fist, left_fist, extension = (
        np.asarray(paint_hand(*hand))[..., 3] > 128
        for hand in (("fist", "right"), ("fist", "left"), ("extension", "right"))
    )
    assert 0.15 < fist.mean() < 0.6 and not (fist[[0, -1]].any() or fist[:, [0, -1]].any())
    assert (fist != left_fist[:, ::-1]).mean() < 0.02 < 0.15 < (fist != extension).mean()
