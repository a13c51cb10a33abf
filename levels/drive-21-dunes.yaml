# Sand, which slows the sphere and asks for longer holds.
version: 2
kind: drive
title: The Dunes
world: canyon
teach: yes
track:
  - star: {side: 0.8, surface: sand}
  - crate: {side: -0.7}
  - stop: {side: 0.8, surface: sand, turn: -20}
  - hill: {turn: -20}
  - star: {side: -0.9, surface: sand, rise: -1.5}
  - hurdle: {turn: 20}
  - posts: {side: 0.9, surface: sand, turn: 25}
  - size
  - narrow: {side: -0.8, turn: 15}
  - stop: {side: 0.9, surface: sand}
  - hill: {turn: -25}
  - gap: {rise: -0.8}
  - star: {side: -1, surface: sand, turn: -20}
  - slider
  - pins: {side: 0.8}
