# The lightest grip. A bubble that is squeezed bursts, and leaves its pearl.
version: 2
kind: carry
title: Moon Bubbles
world: night
teach: yes
track:
  - egg: {length: 6}
  - bubble: {length: 5}
  - bubble: {length: 6}
  - bubble
  - ball: {length: 5}
  - bubble: {length: 8}
  - bubble: {into: cup, length: 6}
  - heavy: {length: 4}
  - bubble
  - bubble: {length: 6}
  - bubble: {gust: 0.25, length: 8}
  - heavy: {length: 5}
  - bubble: {into: cup, length: 5}
  - ball: {length: 4}
  - bubble: {length: 9}
