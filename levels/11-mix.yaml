# A slalom of quick changes: the next obstacle is never like the last.
version: 1
title: Mix Up
world: night
track:
  - repeat: 2
    pieces:
      - gate: {turn: 50, rise: -1}
      - tunnel: {length: 2, turn: -60, rise: 1}
      - hurdle: {turn: -45, rise: -1.5}
      - door: {turn: 60, rise: 1}
      - checkpoint
      - gap: {turn: 50, rise: -1.5}
      - switch: {turn: -30}
      - bridge: {effort: 0.7, turn: -60, rise: 1}
      - hurdle: {turn: -25, rise: -1}
      - checkpoint
      - grate: {turn: 60, rise: 1}
      - gate: {turn: 55, rise: -1.5}
      - tunnel: {turn: -55}
      - checkpoint
      - gap: {length: 3, turn: -50, rise: -1}
      - ramp: {length: 4, turn: 30}
      - door: {turn: 20, rise: -1}
      - calm
      - checkpoint
  - switch: {turn: -25}
  - hurdle: {turn: 35, rise: -1}
