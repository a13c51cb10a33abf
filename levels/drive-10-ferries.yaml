# Coming to rest on a moving platform, and riding it.
version: 2
kind: drive
title: Ferry Ride
world: canyon
teach: yes
track:
  - star: {side: 0.8}
  - ferry
  - star: {side: -0.9, turn: -25}
  - stop: {side: 0.8, turn: -20}
  - ferry
  - hurdle: {turn: 20}
  - posts: {side: -0.9, turn: 25}
  - crate: {side: 0.8}
  - ferry: {turn: 20}
  - hill
  - star: {side: -1, rise: -1.5, turn: -20}
  - slow: {side: 0.5, turn: -20}
  - ferry
  - pins: {side: 0.8}
