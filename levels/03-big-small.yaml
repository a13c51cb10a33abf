# Growing and shrinking by turns, along a winding path. The first grates.
version: 1
title: Big Small
world: meadow
track:
  - repeat: 2
    pieces:
      - door: {turn: 40, rise: 0.5}
      - tunnel: {turn: 35, rise: -1}
      - hurdle: {turn: -45}
      - checkpoint
      - grate: {turn: -45, rise: 1}
      - tunnel: {turn: -40, rise: -1}
      - ramp: {length: 5, turn: 30}
      - switch: {turn: 25}
      - checkpoint
  - grate: {turn: 30, rise: -1}
  - tunnel: {length: 4, turn: 30, rise: -1}
  - calm: {turn: -20}
  - checkpoint
  - gap: {turn: -40}
  - door: {turn: -35, rise: 1}
  - tunnel: {turn: 25, rise: -1.5}
  - hurdle: {turn: 20}
