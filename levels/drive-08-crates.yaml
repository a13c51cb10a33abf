# Pushing a crate to its mark in one hold.
version: 2
kind: drive
title: Heavy Crates
world: canyon
teach: yes
track:
  - crate
  - star: {side: -0.9, turn: 20}
  - crate: {side: -0.8}
  - stop: {side: 0.9, turn: 20}
  - crate: {side: 0.9}
  - slow: {turn: -35}
  - crate: {side: -0.9, turn: -20}
  - hurdle
  - star: {side: 1, turn: -20}
  - crate: {side: -0.7}
  - hill: {turn: 20}
  - pins: {side: 0.8, rise: -1.5}
  - crate: {side: 0.8}
  - gate: {side: -0.8}
