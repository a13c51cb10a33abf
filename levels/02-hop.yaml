# Jumps, down a hillside: hurdles first, then the first gaps.
version: 1
title: Hop Hop
world: meadow
track:
  - repeat: 2
    pieces:
      - hurdle: {turn: 30, rise: -0.5}
      - hurdle: {turn: 30, rise: -0.5}
      - tunnel: {turn: -25, rise: -1}
      - checkpoint
      - gap: {length: 2, turn: -40}
      - door: {turn: -35, rise: 0.5}
      - ramp: {length: 5, turn: 20}
      - checkpoint
      - gap: {rise: -1.5}
      - switch: {turn: 25}
      - checkpoint
  - hurdle: {turn: -35, rise: -1}
  - door: {turn: -30}
  - tunnel: {turn: 25, rise: -1}
  - hurdle: {turn: 30}
