# Ferries, bridges and gates, one after another.
version: 2
kind: drive
title: The Harbour
world: meadow
track:
  - gate: {side: -0.8}
  - ferry: {turn: 20}
  - crate: {side: 0.9, turn: 20}
  - slider
  - size: {turn: -25}
  - narrow: {side: -0.9, turn: -25}
  - ferry
  - stop: {side: 0.9}
  - gap: {turn: -15}
  - slider: {turn: 20}
  - slow: {side: 0.7, turn: 35}
  - hurdle
  - gate: {side: 0.9, turn: -20}
  - star: {side: -1, sway: 0.6, length: 8}
