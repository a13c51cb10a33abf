# Graded effort: each bridge wants neither too little nor too much.
version: 1
title: Bridges
world: canyon
track:
  - repeat: 2
    pieces:
      - bridge: {turn: 25, rise: 1}
      - hurdle: {turn: 40, rise: -0.5}
      - tunnel: {turn: -30, rise: -1}
      - checkpoint
      - bridge: {effort: 0.7, turn: -50, rise: 1}
      - gap: {turn: -35}
      - switch: {turn: 15}
      - checkpoint
      - bridge: {effort: 0.9, turn: 40, rise: -1}
      - door: {turn: 30, rise: -1}
      - hurdle: {turn: -30}
      - checkpoint
  - calm: {turn: -20}
  - grate: {turn: -30, rise: 1}
  - gate: {turn: 25}
  - tunnel: {turn: 30, rise: -1}
  - bridge: {length: 5, turn: -20}
