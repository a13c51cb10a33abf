"""Decides which level the Play button brings, so that new levels last for six weeks.

A day has one or two new levels and the daily course, and replays fill the rest. Days are days of play, not of the
calendar, so a missed one skips nothing. The map is not paced: there, each finished level opens the next at once.
"""

from collections import Counter
from collections.abc import Sequence

from game.levels import Level
from game.levels.daily import DAILY, daily_level
from game.session.progress import Progress
from myosphere_core.level_kinds import LEVEL_KINDS, LevelKind

DAYS = 30
"""The new levels are spread over this many days of play: six weeks of five days."""

_OPENING: dict[LevelKind, int] = {"guided": 2, "drive": 3}  # A new patient gets these levels first, without waiting.
_ROUNDS_PER_NEW_LEVEL = 3  # A day's second new level comes this many rounds after its first.
_SHARES: dict[LevelKind, float] = {"drive": 0.7, "carry": 0.15, "guided": 0.15}  # These divide a day's rounds.
_STRUGGLING_SHARES: dict[LevelKind, float] = {"guided": 0.5, "drive": 0.35, "carry": 0.15}
_STRUGGLE_ROUNDS = 3  # A hand struggles with a kind of level if so many rounds in a row won no silver.
_STRUGGLE_DAYS = 3  # Such a kind brings new levels only on one day in this many.
_REAL_TRY_S = 30.0  # A round that was left sooner says nothing about the hand.
_MOST_GUIDED_FIRST = 20  # Even a hand that struggles meets Drive after this many rounds, which is about two days.
_TRIES_A_DAY = 2  # A level that was left unfinished this often is not brought again on that day.
_ROUNDS_PER_MEDAL = 10  # Each better medal makes a level wait this many rounds longer for its replay.
_ROUNDS_PER_PLAY = 8  # So does each time that it was played, or the first levels would come back most often.


class Schedule:
    """The way through the game for one patient, as it stands now. `levels` are in their order within each kind."""

    def __init__(self, progress: Progress, levels: Sequence[Level]) -> None:
        self._progress, self._levels = progress, levels
        self._by_kind = {kind: [level for level in levels if level.kind == kind] for kind in LEVEL_KINDS}
        self._kinds = [kind for kind in LEVEL_KINDS if progress.allows(kind) and self._by_kind[kind]]
        self._day = len(progress.days - {progress.today})  # The first day of play is day 0.
        self._last_played = {record.level_id: index for index, record in enumerate(progress.rounds)}
        self._played_today = Counter(record.level_id for record in progress.rounds_today)
        self._finished_today = [record for record in progress.rounds_today if record.outcome == "finished"]

    def next_level(self) -> Level | None:
        """Return the level that Play brings, or None if the endless course must stand in for the plan's levels."""
        progress = self._progress
        # The endless course is Guided, so a plan that rules that out goes by its kinds if none of its levels is here.
        if progress.plan.levels and (progress.named_levels(self._levels) or progress.allows("guided")):
            finished = {r.level_id: index for index, r in enumerate(progress.rounds) if r.outcome == "finished"}
            return min(progress.named_levels(self._levels), key=lambda level: finished.get(level.id, -1), default=None)
        kinds: list[LevelKind] = ["guided"] if self._stays_in_guided() else self._kinds
        if level := self._opening_level(kinds) or self._new_level(kinds):
            return level
        if "drive" in kinds and self._is_wanted(DAILY) and (level := self.daily_course()):
            return level
        # With nothing finished, there is nothing to replay. The first level that was tried least is the best hope.
        firsts = (self._by_kind[kind][0] for kind in kinds)
        return self._replay(kinds) or min(firsts, key=lambda level: self._played_today[level.id], default=None)

    def after(self, level: Level) -> Level | None:
        """Return the open level that follows `level` in its kind, for a player who goes on without waiting."""
        members = [each for each in self._progress.open_levels(self._levels) if each.kind == level.kind]
        return next(iter(members[members.index(level) + 1 :]), None) if level in members else None

    def first_unfinished(self, kind: LevelKind) -> Level | None:
        return next((level for level in self._by_kind[kind] if level.id not in self._progress.medals), None)

    def daily_course(self) -> Level | None:
        """Return today's course, or None until a Drive level is finished, or if the plan leaves no room for it."""
        progress = self._progress
        if progress.plan.levels or not progress.allows("drive"):
            return None
        # Levels finished after today's first go at it add nothing, so that the course stays the same all day.
        begun = next((r.arrival for r in progress.rounds_today if r.level_id == DAILY), float("inf"))
        finished = {r.level_id for r in progress.rounds if r.outcome == "finished" and r.arrival < begun}
        known = {piece.kind for level in self._by_kind["drive"] if level.id in finished for piece in level.track}
        return daily_level(progress.today, known) if known else None

    def _struggles(self, kind: LevelKind) -> bool:
        tries = [
            record
            for record in self._progress.rounds
            if record.level_kind == kind and (record.outcome == "finished" or record.duration_s >= _REAL_TRY_S)
        ]
        # In Guided the opening's two rounds are enough to tell, since Drive would come next.
        count = _OPENING["guided"] if kind == "guided" else _STRUGGLE_ROUNDS
        return len(tries) >= count and all(record.stars <= 1 for record in tries[-count:])

    def _stays_in_guided(self) -> bool:
        rounds = self._progress.rounds
        is_new = len(rounds) < _MOST_GUIDED_FIRST and all(record.level_kind == "guided" for record in rounds)
        return "guided" in self._kinds and is_new and self._struggles("guided")

    def _is_wanted(self, level_id: str) -> bool:
        return level_id not in self._progress.medals and self._played_today[level_id] < _TRIES_A_DAY

    def _unfinished(self, kinds: Sequence[LevelKind]) -> list[Level]:
        """Return each kind's next new level. Drive and Carry go on more slowly while the hand struggles with them."""
        if not self._day or self._day % _STRUGGLE_DAYS:
            kinds = [kind for kind in kinds if kind == "guided" or not self._struggles(kind)]
        levels = map(self.first_unfinished, kinds)
        return [level for level in levels if level and self._is_wanted(level.id)]

    def _place(self, level: Level) -> int:
        return self._by_kind[level.kind].index(level)

    def _opening_level(self, kinds: Sequence[LevelKind]) -> Level | None:
        return next((each for each in self._unfinished(kinds) if self._place(each) < _OPENING.get(each.kind, 0)), None)

    def _new_level(self, kinds: Sequence[LevelKind]) -> Level | None:
        """Return a new level if one is due, of the kind that is least far on. All kinds then end together."""
        progress = self._progress
        earlier = {r.level_id for r in progress.rounds if r.outcome == "finished" and r.day != progress.today}
        new_today = len(({r.level_id for r in self._finished_today} - earlier) & {level.id for level in self._levels})
        if new_today >= self._new_levels_today() or len(self._finished_today) < _ROUNDS_PER_NEW_LEVEL * new_today:
            return None
        return min(
            self._unfinished(kinds), key=lambda level: self._place(level) / len(self._by_kind[level.kind]), default=None
        )

    def _new_levels_today(self) -> int:
        """Spread the levels beyond the opening evenly over the days after the first, at one a day or more."""
        count = sum(max(len(self._by_kind[kind]) - _OPENING.get(kind, 0), 0) for kind in self._kinds)
        if not (day := self._day):
            return _OPENING["drive"]  # A plan whose kinds have no opening still needs a first day with some variety.
        return max(count * day // (DAYS - 1) - count * (day - 1) // (DAYS - 1), 1)

    def _replay(self, kinds: Sequence[LevelKind]) -> Level | None:
        """Return a finished level of the kind that is furthest below its share of today's rounds."""
        medals = self._progress.medals
        shares = _STRUGGLING_SHARES if self._struggles("drive") else _SHARES
        plays = Counter(record.level_id for record in self._progress.rounds)
        played = Counter(record.level_kind for record in self._progress.rounds_today)
        return min(
            (level for kind in kinds for level in self._by_kind[kind] if level.id in medals),
            key=lambda level: (
                (played[level.kind] + 1) / shares[level.kind],
                self._played_today[level.id],
                self._last_played[level.id] + _ROUNDS_PER_MEDAL * medals[level.id] + _ROUNDS_PER_PLAY * plays[level.id],
            ),
            default=None,
        )
