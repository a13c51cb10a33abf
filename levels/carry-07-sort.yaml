# Choosing: the hand lingers over each basket, and the sphere belongs in the one with its mark.
version: 2
kind: carry
title: Two Baskets
world: night
teach: yes
track:
  - ball: {mark: circle}
  - ball: {mark: square}
  - ball: {mark: circle}
  - ball: {mark: circle}
  - ball: {mark: square}
  - egg: {mark: circle}
  - ball: {mark: square}
  - heavy: {mark: circle}
  - ball: {mark: circle}
  - egg: {mark: square}
  - heavy: {mark: circle}
  - egg: {mark: circle}
  - ball: {mark: square}
