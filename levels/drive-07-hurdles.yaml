# Jumping hurdles, for a hand that has a fourth gesture.
version: 2
kind: drive
title: Hop Over
world: meadow
teach: yes
track:
  - hurdle
  - star: {side: 0.9, turn: 20}
  - hurdle: {turn: 20}
  - stop: {side: -0.8}
  - hurdle: {turn: -25}
  - hurdle: {turn: -25}
  - star: {side: 1}
  - hill
  - hurdle: {rise: -0.8}
  - pins: {side: -0.8, rise: -1, turn: 20}
  - hurdle: {turn: 20}
  - slow: {side: 0.6}
  - star: {side: -0.9}
  - hurdle: {turn: -20}
  - stop: {side: 0.9}
