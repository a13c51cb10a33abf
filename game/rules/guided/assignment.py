"""Decides which of the person's gestures each obstacle asks for."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import groupby

from game.rules.controls import TAP
from game.rules.guided.obstacle_base import Obstacle
from myosphere_core.actions import Action
from myosphere_core.gestures import REST


def assign_gestures(obstacles: Sequence[Obstacle], mapping: Mapping[str, Action], in_blocks: bool) -> None:
    """Give a gesture to each obstacle for which the level names none.

    An obstacle gets a gesture that is mapped to its action. If there is none, it borrows the least practised one. Taps
    are preferred for quick obstacles, since a tap cannot be held. With `in_blocks`, a run of obstacles of one kind
    finishes with one gesture before it asks for the next.
    """
    exercises = [obstacle for obstacle in obstacles if obstacle.action]
    practice = Counter(obstacle.gesture for obstacle in exercises)
    free = [obstacle for obstacle in exercises if obstacle.gesture == REST]
    runs = [list(run) for _, run in groupby(free, type)] if in_blocks else [[obstacle] for obstacle in free]
    # Obstacles that borrow a gesture come last, when it is known which gesture has the least to do.
    for run in sorted(runs, key=lambda run: run[0].action not in mapping.values()):
        quick = run[0].quick
        own = [gesture for gesture, action in mapping.items() if action == run[0].action]
        if TAP in mapping and quick and (not own or (run[0].action != "jump" and TAP not in own)):
            choice = [TAP, *own]
        else:
            choice = own or list(mapping)
            choice = [gesture for gesture in choice if quick or gesture != TAP] or choice
        choice.sort(key=lambda gesture: (practice[gesture], gesture != TAP))
        choice = choice if own else choice[:1]
        for index, obstacle in enumerate(run):
            obstacle.gesture = choice[index * len(choice) // len(run)]
            practice[obstacle.gesture] += 1
    # A gesture that is still left out takes an obstacle from the gesture that has the most.
    for gesture in mapping:
        spare = [obstacle for obstacle in reversed(free) if practice[obstacle.gesture] > 1]
        if not practice[gesture] and spare:
            obstacle = max(spare, key=lambda o: (gesture == TAP and o.quick, practice[o.gesture]))
            practice[obstacle.gesture] -= 1
            practice[gesture] += 1
            obstacle.gesture = gesture
