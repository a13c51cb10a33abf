# A gentle effort, kept up without a stop.
version: 2
kind: drive
title: Rope Bridges
world: meadow
teach: yes
track:
  - star: {side: 0.8}
  - slow
  - star: {side: -0.9, turn: 20}
  - slow: {side: -0.8, turn: 25}
  - stop: {side: 0.8}
  - slow: {side: 0.8, turn: -30}
  - star: {side: -1, turn: -20}
  - pins: {side: 0.8, rise: -1}
  - slow: {turn: -30}
  - star: {side: -0.9}
  - stop: {side: 0.9, turn: 20}
  - slow: {side: -0.8, turn: 40}
  - star: {side: 1}
