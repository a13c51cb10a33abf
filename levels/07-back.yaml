# Switchbacks down the cliff, with a switch at every bend.
version: 1
title: Roll Back
world: canyon
track:
  - repeat: 2
    pieces:
      - hurdle: {turn: 55, rise: -1}
      - switch: {turn: 30, rise: -0.5}
      - gate: {turn: -10, rise: -1}
      - checkpoint
      - gap: {turn: -60, rise: -1}
      - tunnel: {turn: -55, rise: -1}
      - switch: {turn: -30, rise: -0.5}
      - hurdle: {rise: 1}
      - checkpoint
      - grate: {turn: 40, rise: -1}
      - gate: {turn: 35, rise: -1}
      - checkpoint
  - switch: {turn: 20}
  - hurdle: {turn: 30, rise: 1}
  - bridge: {turn: -25}
  - checkpoint
  - tunnel: {turn: -40, rise: -1}
  - door: {turn: -20}
  - gap: {turn: 30, rise: -1}
