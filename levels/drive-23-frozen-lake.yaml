# An open board of ice.
version: 2
kind: drive
title: Frozen Lake
world: night
track:
  - road: {length: 6, width: 12}
  - star: {side: -0.4, surface: ice, length: 9}
  - pins: {side: 0.4, surface: ice, length: 10}
  - stop: {side: 0.4, surface: ice, length: 10}
  - hurdle
  - star: {side: -0.5, surface: ice, length: 10, turn: 15}
  - stop: {side: -0.8, surface: ice, length: 10, turn: 15}
  - crate: {side: -0.2}
  - star: {side: 0.6, surface: ice, sway: 0.3, length: 10, turn: -15}
  - gap
  - posts: {side: -0.3, surface: ice, length: 10, turn: -15}
  - stop: {side: 0.6, surface: ice, length: 11}
  - road: {length: 6, width: 7}
  - size
  - follow
