# The act itself: close, hold, open. The basket moves a little further each time.
version: 2
kind: carry
title: Pick and Drop
world: meadow
teach: yes
track:
  - ball: {length: 5}
  - ball: {length: 5}
  - ball: {length: 5}
  - ball: {length: 6}
  - ball: {length: 6}
  - ball: {length: 6}
  - ball
  - ball
  - ball: {length: 5}
  - ball
  - ball: {length: 6}
  - ball
  - ball: {length: 8}
  - ball
  - ball: {length: 8}
