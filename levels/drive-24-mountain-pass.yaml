# Up over hills and planks, and down by the short cut.
version: 2
kind: drive
title: Mountain Pass
world: canyon
track:
  - hill: {turn: 20}
  - narrow: {side: -0.8, rise: 0.6, turn: 20}
  - hill
  - gap: {turn: -25}
  - stop: {side: 0.9, rise: 1, turn: -25}
  - hill: {turn: -20}
  - slow: {side: -0.6, turn: 30}
  - slider
  - posts: {side: 0.9, rise: -1.5, turn: 20}
  - hurdle: {rise: -0.8}
  - fork: {side: -1}
  - size: {rise: -0.8}
  - star: {side: 0.9, bank: -12, length: 9, rise: -1.5, turn: 30}
  - pins: {side: -0.8, rise: -1.5, turn: 20}
