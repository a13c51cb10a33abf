# Letting go at the right moment, to stop on a pad.
version: 2
kind: drive
title: Stop and Go
world: meadow
teach: yes
track:
  - stop
  - star: {side: -0.9, turn: -20}
  - stop: {side: -0.8}
  - star: {side: 0.9, turn: -20}
  - stop: {side: 0.9}
  - stop: {side: -0.7, turn: 25}
  - star: {side: 1, turn: 25}
  - stop: {side: -0.9, length: 8}
  - pins: {side: 0.7, rise: -1}
  - stop: {side: -0.8}
  - star: {side: 0.9, turn: -20}
  - stop: {side: -0.9, turn: -20}
  - stop: {side: 0.9, length: 9}
  - star: {side: -0.9, turn: 20}
