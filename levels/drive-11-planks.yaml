# Lining up first, and then going straight.
version: 2
kind: drive
title: Walk the Plank
world: canyon
teach: yes
track:
  - narrow
  - star: {side: 0.9, turn: 20}
  - narrow: {side: 0.8}
  - stop: {side: -0.8, turn: 20}
  - narrow: {side: -0.9}
  - hurdle: {turn: -25}
  - narrow: {side: 0.9, turn: -15}
  - posts: {side: -0.8, turn: -20}
  - gate: {side: 0.8}
  - narrow: {side: -0.8, turn: 20}
  - hill
  - narrow: {side: 0.9, rise: -0.8}
  - pins: {side: -0.8, rise: -1}
