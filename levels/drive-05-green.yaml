# The first open board: long ways across, from star to star.
version: 2
kind: drive
title: The Green
world: meadow
track:
  - road: {length: 5, width: 12}
  - star: {side: -0.5}
  - star: {side: 0.4}
  - pins: {side: -0.5, length: 9}
  - stop: {side: 0.5, length: 8}
  - star: {side: 0.9}
  - star: {side: 0.1, turn: 15}
  - pins: {side: -0.7, length: 9, turn: 15}
  - stop: {side: -1}
  - star: {side: -0.1, turn: -15}
  - star: {side: 0.8, turn: -15}
  - stop: {length: 8}
  - pins: {side: -0.8, length: 9}
  - road: {length: 6, width: 7, rise: -1}
  - star: {side: 0.9}
  - slow
