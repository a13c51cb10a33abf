# Forks, where the narrow way is the short one.
version: 2
kind: drive
title: Short Cuts
world: meadow
teach: yes
track:
  - star: {side: -0.8}
  - fork: {side: 1}
  - stop: {side: -0.8}
  - hurdle
  - posts: {side: 0.8}
  - fork: {side: -1}
  - size
  - star: {side: 0.9, turn: -15}
  - crate: {side: -0.8}
  - gap: {turn: 15}
  - fork: {side: 1}
  - slow
  - star: {side: 0.9}
  - fork: {side: -1}
  - pins: {side: 0.7}
