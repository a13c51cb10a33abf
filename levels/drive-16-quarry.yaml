# An open board full of things to push and knock over.
version: 2
kind: drive
title: The Quarry
world: canyon
track:
  - road: {length: 5, width: 13}
  - crate: {side: -0.4}
  - pins: {side: 0.4, length: 9}
  - crate: {side: 0.8}
  - posts: {side: -0.1, length: 8}
  - stop: {side: -0.8, length: 8}
  - crate: {side: -0.9, turn: 15}
  - pins: {side: 0.1, length: 9, turn: 15}
  - hurdle
  - posts: {side: 0.7, length: 8}
  - crate: {side: 0.2, turn: -15}
  - stop: {side: -0.6, length: 8, turn: -15}
  - pins: {side: 0.3, length: 9}
  - road: {length: 6, width: 7}
  - gap
  - size
