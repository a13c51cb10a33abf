"""Real holds, cut loose from their recordings so that they can be put together in new ways."""

from dataclasses import dataclass, replace

import numpy as np

from recognizer.models.alignment import muscle_spans
from recognizer.recording import RATE, Recording, Samples
from recognizer.recordings.splitting import takes_of

_SHORTEST_HOLD = round(1.5 * RATE)  # A hold with fewer samples is not used.
_SHORTEST_REST = round(0.8 * RATE)  # A whole clip has this many samples of rest on each side.


@dataclass(frozen=True)
class HoldClip:
    """One hold, from the muscle's onset to its release, with the rest on either side."""

    gesture: str
    before: Samples
    hold: Samples
    after: Samples

    @property
    def is_whole(self) -> bool:
        return min(len(self.before), len(self.after)) >= _SHORTEST_REST

    def cut(self, before_s: float, hold_s: float, after_s: float) -> "HoldClip":
        """Return a clip with each part shortened. The hold loses its middle, so its onset and its release stay."""
        length = round(hold_s * RATE)
        tail = min(length // 3, round(0.25 * RATE))
        hold = self.hold if length >= len(self.hold) else np.vstack([self.hold[: length - tail], self.hold[-tail:]])
        before = self.before[max(len(self.before) - round(before_s * RATE), 0) :]
        return HoldClip(self.gesture, before, hold, self.after[: round(after_s * RATE)])

    def relaxing_slowly(self, seconds: float) -> "HoldClip":
        """Return a clip that fades out, as a spastic muscle does. It counts as held until it has faded to half."""
        count = min(len(self.after), len(self.hold))
        fade = np.exp(-np.arange(count) / (seconds * RATE))[:, None].astype(np.float32)
        after = self.after.copy()
        after[:count] = after[:count] * (1 - 0.7 * fade) + self.hold[::-1][:count] * fade
        held = min(round(0.7 * seconds * RATE), len(after))
        return replace(self, hold=np.vstack([self.hold, after[:held]]), after=after[held:])

    def with_effort(self, effort: float, rise_s: float) -> "HoldClip":
        """Return a clip whose hold is scaled by `effort`, and takes `rise_s` seconds to get there."""
        rise = np.minimum(0.45 + 0.55 * np.arange(len(self.hold)) / max(rise_s * RATE, 1), 1)
        return replace(self, hold=self.hold * (effort * rise[:, None]).astype(np.float32))


@dataclass(frozen=True)
class SittingClips:
    """All that one sitting offers for training: each gesture's clips in order, and rest with fidgeting."""

    clips: dict[str, list[HoldClip]]
    rest: Samples

    @property
    def is_playable(self) -> bool:
        """Whether any hold has rest on both sides. Episodes are put together from such holds."""
        return any(clip.is_whole for clips in self.clips.values() for clip in clips)

    @staticmethod
    def of(sitting: Recording) -> "SittingClips":
        clips: dict[str, list[HoldClip]] = {}
        rests = []
        for take in takes_of(sitting):
            spans = muscle_spans(take)
            if not spans:
                rests.append(take.samples)
            for index, (gesture, start, stop) in enumerate(spans):
                first = (spans[index - 1].stop + start) // 2 if index else 0
                last = (stop + spans[index + 1].start) // 2 if index + 1 < len(spans) else len(take)
                if stop - start >= _SHORTEST_HOLD:
                    parts = take.samples[first:start], take.samples[start:stop], take.samples[stop:last]
                    clips.setdefault(gesture, []).append(HoldClip(gesture, *parts))
        rest = np.vstack(rests or [clip.before for found in clips.values() for clip in found] or [sitting.samples])
        return SittingClips({gesture: found for gesture, found in clips.items() if len(found) >= 4}, rest)
