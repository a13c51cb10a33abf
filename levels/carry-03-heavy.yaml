# A firm grip. Heavy spheres go a short way at first, and never come three in a row.
version: 2
kind: carry
title: Heavy Ones
world: canyon
teach: yes
track:
  - ball
  - heavy: {length: 5}
  - heavy: {length: 5}
  - ball
  - heavy: {length: 6}
  - ball: {length: 8}
  - ball: {length: 5}
  - heavy
  - heavy: {length: 4}
  - ball
  - heavy: {length: 6}
  - heavy
  - ball: {length: 5}
  - ball
  - heavy: {length: 8}
