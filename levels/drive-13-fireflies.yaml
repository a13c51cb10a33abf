# Matching a changing speed, by staying with a light.
version: 2
kind: drive
title: Fireflies
world: night
teach: yes
track:
  - follow
  - star: {side: 0.9, turn: 20}
  - stop: {side: -0.8, turn: 20}
  - follow: {turn: -30}
  - posts: {side: 0.9, turn: -20}
  - hurdle
  - follow: {turn: 40}
  - gate: {side: -0.8}
  - narrow: {side: 0.8, turn: -20}
  - follow: {turn: -40}
  - pins: {side: -0.8}
  - gap: {turn: 20}
  - follow: {turn: 30}
  - star: {side: 0.9}
