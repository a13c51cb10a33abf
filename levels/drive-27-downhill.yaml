# Downhill all the way, where stopping is the hard part.
version: 2
kind: drive
title: The Big Descent
world: canyon
track:
  - posts: {side: 0.9, rise: -1.5, turn: 25}
  - stop: {side: -0.9, rise: -1.5, length: 8, turn: 25}
  - hurdle: {rise: -0.8}
  - star: {side: 1, bank: -12, length: 9, rise: -1.5, turn: -30}
  - size: {rise: -0.8, turn: -25}
  - narrow: {side: -0.9, rise: -0.8, turn: -25}
  - gap: {rise: -0.8}
  - stop: {side: 0.9, rise: -1.5, length: 9, turn: 20}
  - slow: {side: -0.6, rise: -0.8, turn: 40}
  - posts: {side: -1, rise: -1.5}
  - gap: {rise: -0.8, turn: -20}
  - follow: {rise: -0.8, turn: -40}
  - crate: {side: 0.9, rise: -0.8}
  - hurdle: {rise: -0.8}
  - pins: {side: -0.8, rise: -1.5}
