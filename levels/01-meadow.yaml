# One gesture at a time, each a few times over. docs/levels.md lists the pieces.
version: 1
title: First Roll
world: meadow
teach: yes
track:
  - repeat: 4
    pieces: [hurdle: {turn: 15}]
  - checkpoint
  - repeat: 3
    pieces: [ramp: {length: 5, turn: -30}]
  - checkpoint
  - repeat: 4
    pieces: [tunnel: {turn: 20, rise: -1}]
  - checkpoint
  - repeat: 4
    pieces: [door: {turn: -25, rise: -0.5}]
  - checkpoint
  - repeat: 3
    pieces: [switch: {turn: 25}]
  - calm: {turn: -20, rise: -0.5}
