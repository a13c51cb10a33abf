# Thin ways and fine efforts, from start to finish.
version: 2
kind: drive
title: Tightrope
world: night
track:
  - slow: {side: 0.6, turn: 20}
  - narrow: {side: -0.9, turn: 25}
  - gap
  - follow: {turn: -40}
  - narrow: {side: 0.9, turn: -30}
  - size
  - stop: {side: -1, turn: -15}
  - slow: {side: 0.8, turn: 40}
  - fork: {side: 1}
  - hurdle: {turn: -20}
  - posts: {side: -1, turn: -25}
  - narrow: {side: 1, turn: -25}
  - follow: {turn: -20}
  - stop: {side: -0.9, surface: ice, length: 10}
