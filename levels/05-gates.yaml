# Timing: wait for each gate, then go.
version: 1
title: Open Gates
world: canyon
track:
  - gate: {turn: -20}
  - gate: {turn: -25, rise: -1}
  - repeat: 3
    pieces:
      - hurdle: {turn: 40, rise: -1}
      - gate: {turn: 35}
      - tunnel: {turn: 20, rise: -1}
      - checkpoint
      - grate: {turn: -45, rise: 1}
      - gate: {turn: -40, rise: -0.5}
      - switch: {turn: -15}
      - checkpoint
  - gap: {turn: 40, rise: -1}
  - door: {turn: 30}
  - tunnel: {turn: 20, rise: -1}
  - gate: {turn: -30}
