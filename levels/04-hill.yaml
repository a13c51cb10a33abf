# Ramp after ramp to the top, a breath, and a quick way down.
version: 1
title: The Hill
world: meadow
track:
  - repeat: 3
    pieces:
      - ramp: {turn: 50, rise: 0.5}
      - door: {turn: 20, rise: 1}
      - ramp: {length: 5, turn: -50}
      - hurdle: {turn: -25, rise: 0.5}
      - checkpoint
  - switch: {turn: -25}
  - calm: {turn: -30}
  - repeat: 3
    pieces:
      - checkpoint
      - gap: {turn: 35, rise: -1.5}
      - tunnel: {turn: -40, rise: -1.5}
      - hurdle: {turn: 30, rise: -1.5}
  - switch: {turn: 20, rise: -1}
  - grate: {turn: -30, rise: -1.5}
