import sys

from clinic.handover.files import safe_name


def test_a_name_keeps_only_what_the_file_system_can_write(monkeypatch):
    monkeypatch.setattr(sys, "getfilesystemencoding", lambda: "latin-1")
    assert [safe_name(name) for name in ("Zoë 李明", "李明")] == ["Zoë", "unnamed"]
