"""The entries that play adds to the log, and their SQL.

Applying an entry a second time changes nothing, so a journal can be replayed.
"""

import sqlite3
from collections.abc import Mapping

Entry = tuple[str, Mapping[str, object]]
"""A name in `_STATEMENTS` and the values for its SQL.

Rows are named by id and not by key, because SQLite uses a deleted patient's keys again.
"""

# A repetition is written repeatedly while it is held. This clause keeps its most complete version.
KEEP_LONGER_HOLD = """ON CONFLICT (round_key, number) DO UPDATE
    SET duration_s = excluded.duration_s, strength = excluded.strength, relax_s = excluded.relax_s
    WHERE (duration_s, relax_s IS NOT NULL) < (excluded.duration_s, excluded.relax_s IS NOT NULL)"""
# So is an uncounted contraction. Its settled version is the last, and before that the longest.
KEEP_LATER_UNCOUNTED = """ON CONFLICT (round_key, start_s) DO UPDATE
    SET duration_s = excluded.duration_s, strength = excluded.strength, reason = excluded.reason,
        settled = excluded.settled
    WHERE (settled, duration_s) < (excluded.settled, excluded.duration_s)"""
_ADVANCE = """UPDATE rounds SET duration_s = max(duration_s, :until_s), falls = max(falls, :falls)
    WHERE id = :round AND outcome = 'interrupted'"""
"""This keeps an unfinished round's duration and falls up to date, in case the game is killed."""
_STATEMENTS = {
    "session": (
        """INSERT OR IGNORE INTO sessions (id, patient_key, source, guest, arm, started_utc, utc_offset_s, plan_id)
        SELECT :session, key, :source, :guest, :arm, :utc, :offset_s, :plan FROM patients WHERE id = :patient""",
    ),
    "round": (
        """INSERT OR IGNORE INTO rounds
            (id, session_key, level_id, level_title, started_utc, utc_offset_s, level_kind, possible_stars, dose_rule)
        SELECT :round, key, :level_id, :level_title, :utc, :offset_s, :level_kind, :possible_stars, :dose_rule
        FROM sessions WHERE id = :session""",
    ),
    "repetition": (
        f"""INSERT INTO repetitions (round_key, number, gesture, start_s, duration_s, strength, relax_s)
        SELECT key, :number, :gesture, :start_s, :duration_s, :strength, :relax_s FROM rounds WHERE id = :round
        {KEEP_LONGER_HOLD}""",
        "DELETE FROM uncounted WHERE round_key = (SELECT key FROM rounds WHERE id = :round) AND start_s = :start_s",
        _ADVANCE,
    ),
    "uncounted": (
        # The condition keeps a replayed journal from bringing back a contraction that has come to count.
        f"""INSERT INTO uncounted (round_key, start_s, gesture, duration_s, strength, reason, settled)
        SELECT key, :start_s, :gesture, :duration_s, :strength, :reason, :settled FROM rounds WHERE id = :round
            AND NOT EXISTS (SELECT 1 FROM repetitions WHERE round_key = rounds.key AND start_s = :start_s)
        {KEEP_LATER_UNCOUNTED}""",
        _ADVANCE,
    ),
    "event": (
        """INSERT OR IGNORE INTO events (session_key, number, round_key, kind, time_s, detail)
        SELECT session_key, :number, key, :kind, :until_s, :detail FROM rounds WHERE id = :round""",
        _ADVANCE,
    ),
    "event between rounds": (
        """INSERT OR IGNORE INTO events (session_key, number, kind, time_s, detail)
        SELECT key, :number, :kind, :time_s, :detail FROM sessions WHERE id = :session""",
    ),
    "quality": (
        """UPDATE sessions SET co_contraction = :co_contraction, distinctness = :distinctness
        WHERE id = :session AND (co_contraction IS NOT :co_contraction OR distinctness IS NOT :distinctness)""",
    ),
    "finish": (
        """UPDATE rounds SET outcome = :outcome, duration_s = :duration_s, falls = :falls, stars = :stars,
        score = :score, difficulty = :difficulty WHERE id = :round AND outcome = 'interrupted'""",
    ),
    "end": ("UPDATE sessions SET ended_utc = max(started_utc, :utc) WHERE id = :session AND ended_utc IS NULL",),
}
DURABLE_ENTRIES = ("finish", "end")
"""Writing these entries waits for the disk, so that they survive a power cut."""


def apply(connection: sqlite3.Connection, entry: Entry) -> None:
    name, values = entry
    for statement in _STATEMENTS[name]:
        connection.execute(statement, values)
