# Track that leans, and pulls the sphere to its lower side.
version: 2
kind: drive
title: Off Balance
world: meadow
teach: yes
track:
  - star: {side: -0.8, bank: 10, length: 9}
  - star: {side: 0.8, bank: -10, length: 9}
  - hurdle
  - stop: {side: -0.8, bank: 12, length: 9, turn: 20}
  - size: {turn: 20}
  - star: {side: 0.9, bank: -12, length: 10, turn: -20}
  - hill
  - star: {side: -0.9, bank: 12, length: 10, rise: -1.5, turn: -25}
  - narrow: {side: 0.7}
  - stop: {side: 0.9, bank: -12, length: 9}
  - gap: {turn: 20}
  - follow: {turn: 30}
  - star: {side: -1, bank: 12, length: 10}
  - gate: {side: 0.8}
