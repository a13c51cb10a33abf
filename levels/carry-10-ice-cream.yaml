# Stacking: four scoops fill a cone, and each needs a steadier grip than the last.
version: 2
kind: carry
title: Ice Cream
world: meadow
teach: yes
track:
  - ball: {length: 6}
  - scoop: {length: 6}
  - scoop: {length: 6}
  - scoop: {length: 6}
  - scoop: {length: 6}
  - ball: {into: cup, length: 5}
  - scoop: {effort: 0.7}
  - scoop: {effort: 0.7}
  - scoop: {effort: 0.9}
  - scoop: {effort: 0.9}
  - egg: {into: cup, length: 5}
  - scoop
  - scoop: {effort: 0.7, gust: 0.25}
  - scoop
  - scoop: {effort: 1, gust: -0.25}
