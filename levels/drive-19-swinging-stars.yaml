# Stars that swing from side to side.
version: 2
kind: drive
title: Swinging Stars
world: night
teach: yes
track:
  - star: {side: 0.4, sway: 0.4, length: 8}
  - hurdle
  - star: {side: -0.5, sway: 0.5, length: 8, turn: -20}
  - stop: {side: 0.9, turn: -20}
  - star: {side: -0.6, sway: 0.6, length: 8}
  - follow: {turn: 30}
  - star: {side: 0.6, sway: 0.7, length: 9, turn: 20}
  - size
  - star: {side: -0.7, sway: 0.8, length: 9}
  - gap: {turn: -25}
  - narrow: {side: 0.9}
  - star: {side: -0.6, sway: 0.9, length: 9, turn: -20}
  - slow: {side: 0.5}
  - star: {side: 0.7, sway: 1, length: 9, turn: 20}
