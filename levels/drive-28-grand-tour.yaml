# A little of everything.
version: 2
kind: drive
title: Grand Tour
world: night
track:
  - posts: {side: -0.9}
  - hill: {turn: 20}
  - gap: {turn: 20}
  - follow: {turn: -30}
  - fork: {side: -1}
  - crate: {side: 0.8}
  - size: {turn: 25}
  - slider: {turn: 25}
  - star: {side: -0.6, sway: 0.8, length: 9, turn: 20}
  - stop: {side: 0.8, surface: ice, length: 10}
  - hurdle: {turn: -20}
  - narrow: {side: -0.9, turn: -20}
  - ferry
  - back: {side: 0.7}
  - slow: {side: -0.5, turn: 30}
  - gate: {side: 0.9}
  - pins: {side: -0.8, rise: -1.5}
