# Rolling back to a star, for a hand that has a gesture for it.
version: 2
kind: drive
title: Back and Forth
world: night
teach: yes
track:
  - back
  - star: {side: -0.9, turn: 20}
  - hurdle: {turn: 20}
  - back: {side: 0.8}
  - follow: {turn: -35}
  - size: {turn: -20}
  - posts: {side: -0.9}
  - back: {side: -0.8, turn: -15}
  - gap
  - narrow: {side: 0.9, turn: 20}
  - ferry
  - back: {side: 0.7, turn: 20}
  - slow: {side: -0.5}
  - star: {side: 1, sway: 0.5, length: 8}
