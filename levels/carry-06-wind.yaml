# Changing the grip on the way. Gusts ask for more first, and later also for less.
version: 2
kind: carry
title: Windy Day
world: meadow
teach: yes
track:
  - ball: {length: 6}
  - ball: {effort: 0.7, gust: 0.3, length: 8}
  - ball: {effort: 0.7, gust: 0.3, length: 8}
  - ball: {length: 5}
  - egg: {gust: 0.3}
  - ball: {effort: 0.7, gust: 0.4, length: 9}
  - egg: {length: 5}
  - egg: {gust: 0.3, length: 8}
  - ball: {effort: 1, gust: -0.3, length: 8}
  - ball: {length: 4}
  - heavy: {gust: -0.35}
  - egg: {gust: 0.3, length: 8}
  - ball: {length: 5}
  - heavy: {gust: -0.4, length: 8}
