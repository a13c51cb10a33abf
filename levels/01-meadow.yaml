# Every kind of obstacle once. To make your own level, copy this file; docs/levels.md lists the pieces.
version: 1
title: Meadow Run
track:
  - hurdle: {turn: 15}
  - tunnel: {turn: -40, rise: -1}
  - door: {turn: 35}
  - checkpoint
  - gap: {turn: 30, rise: -1}
  - ramp: {turn: -45}
  - road: {length: 8, turn: -50}
  - checkpoint
  - grate: {turn: 25, rise: -1}
  - switch: {turn: 45, rise: 1}
  - road: {length: 12, turn: -35, rise: -2}
