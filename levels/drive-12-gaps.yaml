# Jumping across holes.
version: 2
kind: drive
title: Mind the Gap
world: canyon
teach: yes
track:
  - gap
  - star: {side: -0.9, turn: -20}
  - gap: {turn: -20}
  - stop: {side: 0.9}
  - hurdle: {turn: 25}
  - gap: {turn: 25}
  - narrow: {side: -0.8}
  - crate: {side: 0.8, turn: 20}
  - gap
  - hill: {turn: -25}
  - gap: {rise: -0.8, turn: -20}
  - posts: {side: -0.9, rise: -1}
  - slow: {side: 0.6}
  - gap
  - star: {side: 1}
