# Three marks, and every weight. Most spheres go to the nearer baskets.
version: 2
kind: carry
title: Market Day
world: canyon
track:
  - ball: {mark: circle}
  - egg: {mark: square}
  - heavy: {mark: circle}
  - ball: {mark: triangle}
  - egg: {mark: circle}
  - ball: {mark: square}
  - heavy: {mark: circle}
  - bubble: {mark: circle}
  - egg: {mark: triangle}
  - heavy: {mark: circle}
  - ball: {mark: circle}
  - egg: {mark: circle}
  - ball: {mark: square}
