# Everything, with an ice cream to finish.
version: 2
kind: carry
title: Night Fair
world: night
track:
  - ball: {length: 9}
  - egg: {length: 8}
  - heavy: {into: cup, length: 5}
  - bubble: {length: 6}
  - egg: {into: cart, length: 6}
  - ball: {mark: triangle}
  - heavy: {mark: circle}
  - egg: {gust: 0.35, length: 8}
  - bubble: {into: cup, length: 5}
  - heavy: {gust: -0.4}
  - scoop: {length: 6}
  - scoop: {length: 6, effort: 0.65}
  - scoop: {length: 6, effort: 1}
  - scoop: {length: 6}
