import subprocess
import sys
from contextlib import nullcontext

import pytest

from game.session.preferences import Preferences
from myosphere_core.errors import UserError


def test_importing_the_preferences_loads_nothing_heavy():
    code = "import sys, game.session.preferences; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"panda3d", "game.rules", "game.levels", "clinic", "scipy"} & set(loaded)


def test_edited_by_hand(tmp_path):
    text = '{"Caution": 0,4, "side": " Left", "actions": {"FIST": "Jump", "no": "grow", "007": "shrink"},}'
    (tmp_path / "preferences.json").write_text(text, encoding="utf-16")
    meant = Preferences(caution=0.4, side="left", actions={"fist": "jump", "no": "grow", "007": "shrink"})
    assert Preferences.load(tmp_path) == meant


def test_a_misspelt_setting_is_named(tmp_path, caplog):
    (tmp_path / "preferences.json").write_text('{"Text Size": 1.3, "remarks": "", "volume": 0.2}')
    assert Preferences.load(tmp_path).volume == 0.2
    [warning] = caplog.messages
    assert "Did you mean 'text_size'?" in warning


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"volume": 70}', "its volume"), ('{"version": "one"}', "its version"), ('{"version": 2}', "newer")],
)
def test_what_cannot_be_read_is_named_and_kept(tmp_path, caplog, text, cause):
    (tmp_path / "preferences.json").write_text(text)
    assert Preferences.load(tmp_path) == Preferences() and cause in caplog.text
    with pytest.raises(UserError, match=cause) if cause == "newer" else nullcontext():
        Preferences(side="left").save(tmp_path)
    assert text in [path.read_text() for path in tmp_path.glob("preferences.json*")]
    assert Preferences.load(tmp_path).side == ("right" if cause == "newer" else "left")
