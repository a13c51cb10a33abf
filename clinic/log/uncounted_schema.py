"""The second migration: each round's kind of level and counting rule, and the contractions that did not count.

A migration is never edited once it is released, so the reasons are spelled out here and not imported.
"""

_REASONS = ("no_purpose", "weak", "short", "not_let_go")


def _change_totals(row: str, sign: str) -> str:
    """Return SQL that adds the trigger's `row` (NEW or OLD) to its round's totals, or takes it away."""
    changes = ", ".join(f"uncounted_{each} = uncounted_{each} {sign} ({row}.reason = '{each}')" for each in _REASONS)
    return f"UPDATE round_totals SET {changes} WHERE round_key = {row}.round_key;"


KINDS_AND_UNCOUNTED = (
    # The defaults describe every round that was played before this migration.
    "ALTER TABLE rounds ADD COLUMN level_kind TEXT NOT NULL DEFAULT 'guided'",
    "ALTER TABLE rounds ADD COLUMN possible_stars INTEGER",
    "ALTER TABLE rounds ADD COLUMN dose_rule INTEGER NOT NULL DEFAULT 1",
    # A contraction is known by its start and has no number, because it leaves this table if it comes to count.
    """CREATE TABLE uncounted (
        round_key INTEGER NOT NULL REFERENCES rounds ON DELETE CASCADE,
        start_s REAL NOT NULL,
        gesture TEXT NOT NULL,
        duration_s REAL NOT NULL,
        strength REAL NOT NULL,
        reason TEXT NOT NULL,
        settled INTEGER NOT NULL,
        PRIMARY KEY (round_key, start_s)
    ) WITHOUT ROWID""",
    *(f"ALTER TABLE round_totals ADD COLUMN uncounted_{each} INTEGER NOT NULL DEFAULT 0" for each in _REASONS),
    f"""CREATE TRIGGER total_uncounted AFTER INSERT ON uncounted BEGIN
        INSERT INTO round_totals (round_key) VALUES (NEW.round_key) ON CONFLICT (round_key) DO NOTHING;
        {_change_totals("NEW", "+")}
    END""",
    f"""CREATE TRIGGER total_changed_uncounted AFTER UPDATE OF reason ON uncounted BEGIN
        {_change_totals("OLD", "-")}
        {_change_totals("NEW", "+")}
    END""",
    f"CREATE TRIGGER total_removed_uncounted AFTER DELETE ON uncounted BEGIN {_change_totals('OLD', '-')} END",
)
