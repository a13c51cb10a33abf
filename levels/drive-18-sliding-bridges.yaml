# Bridges that slide in, and do not wait for long.
version: 2
kind: drive
title: Sliding Bridges
world: canyon
teach: yes
track:
  - slider
  - star: {side: 0.9, turn: 20}
  - slider: {turn: 20}
  - size
  - posts: {side: -0.9, turn: -25}
  - slider: {turn: -20}
  - hill
  - narrow: {side: 0.8, rise: -0.8}
  - hurdle: {turn: -20}
  - slider: {turn: 15}
  - stop: {side: -0.9, turn: 20}
  - ferry
  - crate: {side: 0.8}
  - slider: {turn: 20}
  - star: {side: -1}
