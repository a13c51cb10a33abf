# A firm effort up each hill, and a stop on the way down.
version: 2
kind: drive
title: Rolling Hills
world: meadow
teach: yes
track:
  - star: {side: -0.8}
  - hill
  - star: {side: 0.9, rise: -1.5, turn: 20}
  - hill: {turn: 20}
  - stop: {side: -0.8, rise: -1.2}
  - slow: {turn: -30}
  - hill: {turn: -20}
  - star: {side: 1, rise: -1.5, turn: -25}
  - pins: {side: -0.7, rise: -1.5}
  - hill: {turn: 20}
  - stop: {side: 0.8, rise: -1.5, length: 8}
  - star: {side: -0.9, turn: 30}
  - slow: {side: 0.5}
