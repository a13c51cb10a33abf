# From ledge to ledge, over gaps that keep getting wider.
version: 1
title: Big Leaps
world: canyon
track:
  - repeat: 2
    pieces:
      - gap: {turn: -35, rise: -1}
      - ramp: {turn: -30}
      - checkpoint
      - gap: {length: 3, turn: 40, rise: -1.5}
      - tunnel: {turn: 45, rise: -1}
      - gate: {turn: 20, rise: 1}
      - checkpoint
      - grate: {turn: -45}
      - hurdle: {turn: -25, rise: 1}
      - switch: {turn: 25}
      - checkpoint
  - calm: {turn: 20}
  - repeat: 2
    pieces:
      - gap: {length: 3.5, turn: 35, rise: -1.5}
      - bridge: {turn: -30, rise: 1}
      - door: {turn: -40}
      - checkpoint
      - gap: {length: 4, turn: 20, rise: -1.5}
      - tunnel: {turn: 15}
      - checkpoint
  - hurdle: {turn: -25, rise: -1}
