"""One attempt at a level, from the start to the basket."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from game.rules.controls import ACTIONS, STEP, Action, Command, Controls
from game.rules.course import RUN_OUT, RUN_UP, START, Course
from game.rules.obstacles import Guidance, Obstacle
from game.rules.physics import GRAVITY, Physics
from game.rules.sphere import BIG, NORMAL, PACE, SMALL, Sphere

if TYPE_CHECKING:
    from game.levels import Level

EventKind = Literal["prompt", "accepted", "jump", "land", "obstacle", "checkpoint", "fall", "respawn", "finished"]

_SIZES: dict[Action | None, float] = {"grow": BIG, "shrink": SMALL}
_RESIZE_SPEED = 0.7  # metres of radius a second
_LINGER_SECONDS = 0.6
_LEAP_SPEED = math.sqrt(2 * GRAVITY * 1.7)
_HOP_SPEED = math.sqrt(2 * GRAVITY * 0.5)
_FALL_DEPTH = 0.5
_FALL_SECONDS = 1.2


@dataclass(frozen=True, slots=True)
class Prompt:
    """What the game asks for. `now` is false during "get ready" and true for as long as the person should act.

    `relax` means that the action is still held from before. It counts only after a release, so `now` waits.
    """

    action: Action
    obstacle: str
    now: bool
    relax: bool = False


@dataclass(frozen=True, slots=True)
class RoundEvent:
    """Something to log or to sound.

    "obstacle" ends each attempt at one, with the details `obstacle`, `action`, `passed` and `seconds` (since the
    person was told to act). "prompt" (act now), "accepted" (enough, let go) and "fall" name `obstacle` and `action`.
    """

    kind: EventKind
    time: float
    detail: dict[str, str | bool | float] = field(default_factory=dict)


class Round:
    """A level in play. Obstacles that need an action outside `actions` are replaced by ones that do not."""

    def __init__(self, level: Level, actions: Iterable[Action] = ACTIONS) -> None:
        self.level = level
        self.actions = tuple(actions)
        if not self.actions or not set(self.actions) <= set(ACTIONS):
            raise ValueError(f"A round needs one or more of {ACTIONS}, not {self.actions}.")
        self.course = Course(level, self.actions)
        self.falls = 0
        self.finished = False
        self.checkpoint = START
        """The distance to which a fall leads back."""
        self.obstacle: Obstacle | None = None
        """The obstacle that has been announced and is not yet cleared."""
        self._physics = Physics(self.course.slabs(), START, 0.0)
        self._controls = Controls()
        self._events: list[RoundEvent] = []
        self._steps = 0
        self._restart()

    @property
    def time(self) -> float:
        """Seconds played. It stops at the basket."""
        return self._steps * STEP

    @property
    def sphere(self) -> Sphere:
        return self._physics.sphere

    @property
    def falling(self) -> bool:
        return self._fell_at is not None

    @property
    def progress(self) -> float:
        if self.finished:
            return 1.0
        return min(max((self.sphere.distance - START) / (self.course.basket_centre - START), 0.0), 0.99)

    @property
    def prompt(self) -> Prompt | None:
        obstacle = self.obstacle
        if obstacle is None or obstacle.satisfied:
            return None
        relax = self._controls.is_spent(obstacle.action)
        return Prompt(obstacle.action, obstacle.kind, now=self._due_at is not None and not relax, relax=relax)

    def step(self, action: Action | None, strength: float) -> list[RoundEvent]:
        """Play `STEP` seconds. Any strength works, and more is faster. After the finish, the sphere just settles."""
        self._events = []
        if self.finished:
            self._physics.drive(self.course.basket_centre - self.sphere.distance)
            self._physics.step()
            return []
        self._steps += 1
        asked = self.obstacle.action if self.obstacle else None
        command = self._controls.read(action if action in self.actions else None, strength, asked)
        if self._fell_at is None:
            guidance = self._face_obstacle(command)
            self._resize(command, guidance)
            self._move(command, guidance)
            self._physics.step()
            self._judge()
        elif self.time - self._fell_at < _FALL_SECONDS:
            self._physics.step()
        else:
            self._restart()
            self._emit("respawn")
        return self._events

    def _restart(self) -> None:
        self._physics.place(self.checkpoint, self.course.floor_at(self.checkpoint))
        self._ahead = [obstacle for obstacle in self.course.obstacles if obstacle.start > self.checkpoint]
        for obstacle in self._ahead:
            obstacle.reset()
        self._backstop = self.checkpoint
        self._due_at: float | None = None
        self._fell_at: float | None = None
        self._leap_speed: float | None = None
        self._took_off_at: float | None = None
        self._size, self._size_until = NORMAL, 0.0

    def _face_obstacle(self, command: Command) -> Guidance:
        obstacle = self.obstacle
        if obstacle is None:
            if self._ahead and self.sphere.distance >= self._ahead[0].start - RUN_UP:
                self.obstacle = self._ahead.pop(0)
                self._controls.spend()
            return Guidance()
        was_satisfied = obstacle.satisfied
        guidance = obstacle.update(self.sphere, command)
        for slab, solid in obstacle.moving_slabs(self.sphere).items():
            self._physics.set_solid(slab, solid)
        if obstacle.satisfied and not was_satisfied:
            self._controls.spend()
            self._emit("accepted", obstacle)
        if self._due_at is None and not obstacle.satisfied and obstacle.is_due(self.sphere):
            self._due_at = self.time
            self._emit("prompt", obstacle)
        return guidance

    def _resize(self, command: Command, guidance: Guidance) -> None:
        if command.action in _SIZES:
            self._size, self._size_until = _SIZES[command.action], self.time + _LINGER_SECONDS
        wanted = min(self._size if self.time < self._size_until else NORMAL, guidance.max_radius)
        radius, most = self.sphere.radius, _RESIZE_SPEED * STEP
        self._physics.resize(min(max(wanted, radius - most), radius + most))

    def _move(self, command: Command, guidance: Guidance) -> None:
        sphere = self.sphere
        if self._leap_speed is not None:
            self._physics.throw(self._leap_speed)  # kept up, so that a leap from a standstill clears a hurdle too
        elif guidance.leap_to is not None:
            self._leap_speed = (guidance.leap_to - sphere.distance) * GRAVITY / (2 * _LEAP_SPEED)
            self._take_off(self._leap_speed, _LEAP_SPEED)
        elif command.action == "jump" and command.onset and self._may_hop():
            self._take_off(sphere.speed, _HOP_SPEED)
        elif sphere.distance < self.course.length:
            self._physics.drive(self._free_speed(command) if guidance.speed is None else guidance.speed)

    def _may_hop(self) -> bool:
        return self.obstacle is None and self.sphere.grounded and self.sphere.distance < self.course.length - 3

    def _take_off(self, forward: float, upward: float) -> None:
        self._physics.throw(forward, upward)
        self._took_off_at = self.time
        self._emit("jump")

    def _free_speed(self, command: Command) -> float:
        distance = self.sphere.distance
        if distance > self.course.length - 2:
            return PACE  # the pace that drops the sphere into the middle of the basket
        if command.action == "accelerate":  # held back in a run-up, where speed would eat the time to react
            return PACE * (1.15 if self.obstacle else 1.4 + 0.5 * command.strength)
        if command.action == "reverse":  # never back into an obstacle that has been cleared
            return -min(max(2 * (distance - self._backstop), 0.0), 0.7 * PACE)
        return PACE

    def _judge(self) -> None:
        sphere, course = self.sphere, self.course
        if self._took_off_at is not None and sphere.grounded and self.time - self._took_off_at > 0.2:
            self._took_off_at = self._leap_speed = None
            self._emit("land")
        if sphere.distance > course.length:
            if sphere.bottom < course.basket_floor + 0.1:
                self.finished = True
                self._emit("finished", falls=self.falls)
        elif self.obstacle and sphere.bottom < course.floor_at(sphere.distance) - _FALL_DEPTH:
            self.falls += 1
            self._fell_at = self.time
            self._emit("fall", self.obstacle)
            self._leave(self.obstacle, passed=False)
        elif self.obstacle and self.obstacle.is_cleared(sphere):
            self._backstop = self.obstacle.end + RUN_OUT
            self._leave(self.obstacle, passed=True)
        for checkpoint in course.checkpoints:
            if self.checkpoint < checkpoint <= sphere.distance:
                self.checkpoint = checkpoint
                self._emit("checkpoint")

    def _leave(self, obstacle: Obstacle, passed: bool) -> None:
        seconds = 0.0 if self._due_at is None else round(self.time - self._due_at, 2)
        self._emit("obstacle", obstacle, passed=passed, seconds=seconds)
        self._controls.spend()
        self.obstacle = self._due_at = None

    def _emit(self, kind: EventKind, obstacle: Obstacle | None = None, **detail: str | bool | float) -> None:
        if obstacle:
            detail = {"obstacle": obstacle.kind, "action": obstacle.action, **detail}
        self._events.append(RoundEvent(kind, self.time, detail))
