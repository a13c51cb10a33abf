# Longer holds, with a short way after each as a breather.
version: 2
kind: carry
title: Far Away
world: meadow
teach: yes
track:
  - ball
  - ball: {length: 8.5}
  - ball: {length: 5}
  - ball: {length: 9}
  - ball: {length: 4}
  - ball: {length: 9}
  - ball
  - ball: {length: 10}
  - ball: {length: 4}
  - ball: {length: 6}
  - ball: {length: 10}
  - ball: {length: 5}
  - ball: {length: 4}
  - ball: {length: 10}
