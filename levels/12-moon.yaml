# The finale: everything, on a long climb towards the moon and a dive to the basket.
version: 1
title: The Moon
world: night
track:
  - repeat: 3
    pieces:
      - ramp: {length: 7, turn: 35, rise: 1}
      - hurdle: {turn: 40, rise: 1}
      - door: {turn: -20, rise: 1}
      - gate: {turn: -45, rise: 1.5}
      - checkpoint
      - gap: {length: 3, turn: -50, rise: 1}
      - tunnel: {turn: -20, rise: 0.5}
      - switch: {turn: 30}
      - hurdle: {turn: 30, rise: 1}
      - checkpoint
  - bridge: {length: 5, turn: 30}
  - calm: {turn: 20}
  - repeat: 3
    pieces:
      - checkpoint
      - gap: {length: 4, turn: -50, rise: -1.5}
      - grate: {turn: -35, rise: -1.5}
      - gate: {turn: 40, rise: -1.5}
      - tunnel: {turn: 35, rise: -1.5}
  - bridge: {effort: 0.7, turn: -25, rise: -1}
  - hurdle: {turn: -30, rise: -1.5}
