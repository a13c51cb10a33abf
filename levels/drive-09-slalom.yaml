# Posts that must not be hit, down a long slope.
version: 2
kind: drive
title: Slalom
world: canyon
teach: yes
track:
  - posts
  - posts: {side: -0.8, rise: -0.8}
  - posts: {side: 0.8, rise: -0.8, turn: 20}
  - stop: {side: -0.7}
  - posts: {side: 0.9, rise: -1, turn: 20}
  - posts: {side: -0.9, rise: -1}
  - posts: {side: 0.6, rise: -1, turn: -25}
  - hurdle: {turn: -20}
  - posts: {side: -1, turn: -20}
  - posts: {side: 0.9, rise: -1.2}
  - slow
  - posts: {side: -0.8, rise: -1, turn: 25}
  - posts: {side: 1, rise: -1}
  - pins: {side: -0.6, rise: -1.5}
