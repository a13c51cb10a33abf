# Letting go: hard work, and then a place that opens only to a resting arm.
version: 1
title: Quiet Night
world: night
track:
  - repeat: 2
    pieces:
      - hurdle: {turn: 25, rise: -0.5}
      - door: {turn: 35}
      - calm: {turn: 15}
      - gate: {turn: -35, rise: -1}
      - checkpoint
      - gap: {turn: -45, rise: -1}
      - ramp: {turn: -40}
      - calm: {turn: -15}
      - hurdle: {turn: 30, rise: -1}
      - checkpoint
      - switch: {turn: 25}
      - gate: {turn: 30, rise: 1}
      - tunnel: {turn: -20, rise: -1}
      - checkpoint
  - grate: {turn: 30, rise: 1}
  - hurdle: {turn: 30}
  - bridge: {turn: -35, rise: -1}
  - tunnel: {turn: -30, rise: -1}
  - calm: {turn: 20}
