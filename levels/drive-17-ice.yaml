# Ice, on which the sphere slides on, so that letting go must come sooner.
version: 2
kind: drive
title: Thin Ice
world: night
teach: yes
track:
  - star: {side: 0.7, surface: ice, length: 8}
  - stop: {side: 0.7, surface: ice, length: 9}
  - hurdle
  - star: {side: -0.8, surface: ice, length: 9, turn: 20}
  - star: {side: 0.8, surface: ice, length: 9, turn: 20}
  - slow
  - stop: {side: -0.7, surface: ice, length: 10}
  - size: {turn: -25}
  - pins: {side: 0.7, surface: ice, length: 9, turn: -25}
  - gate
  - stop: {side: 0.8, surface: ice, length: 10, rise: -0.5}
  - gap: {turn: 20}
  - posts: {side: -0.7, surface: ice, length: 10}
  - follow: {turn: 20}
