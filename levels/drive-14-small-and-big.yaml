# Changing size, for a hand that has a fifth gesture.
version: 2
kind: drive
title: Small and Big
world: night
teach: yes
track:
  - size
  - star: {side: -0.9, turn: -20}
  - size: {turn: -20}
  - hurdle
  - stop: {side: 0.9, turn: 25}
  - size: {turn: 25}
  - posts: {side: -0.9}
  - hill
  - size: {rise: -0.8}
  - gap: {turn: -20}
  - follow: {turn: -30}
  - size
  - narrow: {side: 0.8, turn: 20}
  - size: {turn: 20}
  - pins: {side: -0.8}
