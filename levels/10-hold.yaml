# Stamina: long holds, each followed by something quick.
version: 1
title: Hold On
world: night
track:
  - repeat: 2
    pieces:
      - tunnel: {length: 5, turn: -30, rise: -1}
      - hurdle: {turn: -40}
      - ramp: {length: 10, turn: 25}
      - gate: {turn: 45, rise: -1}
      - checkpoint
      - grate: {length: 5, turn: 45, rise: -1}
      - hurdle: {turn: 20, rise: -1}
      - switch: {length: 4, turn: -30}
      - checkpoint
      - gap: {turn: -45, rise: -1}
      - bridge: {length: 5, turn: -20, rise: 1}
      - hurdle: {turn: 30}
      - checkpoint
  - calm: {turn: 20}
  - door: {turn: 30, rise: 0.5}
  - gate: {turn: -25}
  - tunnel: {length: 7, turn: -35, rise: -1.5}
  - hurdle: {turn: 20}
