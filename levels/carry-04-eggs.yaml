# A gentle grip, and at the end the change from firm to gentle.
version: 2
kind: carry
title: Mind the Eggs
world: meadow
teach: yes
track:
  - ball: {length: 6}
  - egg: {length: 6}
  - egg: {length: 6}
  - egg
  - ball: {length: 5}
  - egg
  - egg: {length: 8}
  - egg
  - ball: {length: 6}
  - egg: {length: 5}
  - heavy: {length: 5}
  - egg
  - heavy: {length: 5}
  - egg: {length: 6}
  - egg: {length: 9}
