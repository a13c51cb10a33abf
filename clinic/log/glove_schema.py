"""The table `hand_totals`, which holds daily totals of the glove and of fatigue, and the triggers that fill it.

This SQL is part of the first migration, which is released, so it must never be edited. Events' details arrive unchanged
from other computers, so a value of the wrong type or size adds nothing to a total.
"""

_FINGERS = ("thumb", "index", "middle", "ring", "little", "opposition")


def _detail(path: str) -> str:
    return f"json_extract(NEW.detail, '$.{path}')"


def _share(path: str) -> str:
    """Return SQL for the detail at `path` if it is a number from 0 to 1, and for NULL otherwise."""
    return f"""CASE WHEN json_type(NEW.detail, '$.{path}') IN ('integer', 'real')
        AND {_detail(path)} BETWEEN 0 AND 1 THEN {_detail(path)} END"""


def _trigger(name: str, when: str, rows: str) -> str:
    """Return a trigger that adds to the day's totals whenever an event meets the condition `when`.

    `rows` is a query for a name, a low value and a high value. A glove counts as simulated unless the event says that
    it is not.
    """
    return f"""CREATE TRIGGER total_{name} AFTER INSERT ON events WHEN {when} BEGIN
        INSERT INTO hand_totals
        SELECT NEW.session_key,
            coalesce(
                (SELECT CAST((started_utc + utc_offset_s) / 86400 AS INTEGER) FROM rounds WHERE key = NEW.round_key),
                (SELECT CAST((started_utc + utc_offset_s + min(max(NEW.time_s, 0), 604800)) / 86400 AS INTEGER)
                    FROM sessions WHERE key = NEW.session_key)),
            NEW.kind != 'fatigue' AND json_type(NEW.detail, '$.simulated') IS NOT 'false',
            name, 1, low, high
        FROM ({rows}) WHERE low <= high
        ON CONFLICT (session_key, day, simulated, name) DO UPDATE SET
            count = count + 1, low_sum = low_sum + excluded.low_sum, high_sum = high_sum + excluded.high_sum;
    END"""


def _one(name: str, value: str) -> str:
    """Return the `rows` for a total that is a single value, not a range. The value goes in the high column."""
    return f"SELECT '{name}' AS name, 0 AS low, {value} AS high"


_RANGES = " UNION ALL ".join(
    f"""SELECT CASE WHEN NEW.kind = 'glove_range' OR {_detail("mode")} = 'measure' THEN 'own_' ELSE 'helped_' END
        || '{finger}' AS name, {_share(f"ranges.{finger}[0]")} AS low, {_share(f"ranges.{finger}[1]")} AS high"""
    for finger in _FINGERS
)
_TIRED = f"CASE {_detail('level')} WHEN 'fresh' THEN 0 WHEN 'tiring' THEN 1 WHEN 'tired' THEN 1 END"

GLOVE_TABLES = (
    """CREATE TABLE hand_totals (
        session_key INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
        day INTEGER NOT NULL,
        simulated INTEGER NOT NULL,
        name TEXT NOT NULL,
        count INTEGER NOT NULL,
        low_sum REAL NOT NULL,
        high_sum REAL NOT NULL,
        PRIMARY KEY (session_key, day, simulated, name)
    ) WITHOUT ROWID""",
    _trigger("ranges", "NEW.kind IN ('glove', 'glove_range')", _RANGES),
    _trigger("movements", "NEW.kind = 'glove'", _one("movements", "1")),
    _trigger("alone", f"NEW.kind = 'glove' AND {_detail('mode')} = 'assist'", _one("alone", _share("alone"))),
    _trigger("stops", "NEW.kind = 'glove_stop'", _one("stops", "1")),
    _trigger("fatigue", "NEW.kind = 'fatigue'", _one("fatigue", _TIRED)),
    "CREATE INDEX glove_ranges ON events (session_key, kind) WHERE kind = 'glove_range'",
    "CREATE INDEX glove_stops ON events (session_key, kind) WHERE kind = 'glove_stop'",
)
