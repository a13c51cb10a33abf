# Relaxing and waiting for a gate to open.
version: 2
kind: drive
title: Garden Gates
world: meadow
teach: yes
track:
  - gate
  - star: {side: 0.9, turn: -20}
  - gate: {side: 0.8}
  - stop: {side: -0.8, turn: -20}
  - gate: {side: -0.8}
  - hill: {turn: 25}
  - gate: {side: 0.8, turn: 25}
  - star: {side: -1, rise: -1.5}
  - slow: {turn: 20}
  - gate: {side: -0.9}
  - pins: {side: 0.8, turn: -25}
  - gate: {side: 0.9, turn: -20}
  - star: {side: -0.9}
