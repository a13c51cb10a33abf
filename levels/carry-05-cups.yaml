# Opening on time: the hand only lingers over a cup, and then travels on.
version: 2
kind: carry
title: Tea Time
world: canyon
teach: yes
track:
  - ball: {length: 6}
  - ball: {into: cup, length: 6}
  - ball: {into: cup, length: 6}
  - ball: {into: cup, length: 5}
  - egg: {length: 6}
  - egg: {into: cup}
  - ball: {into: cup, length: 4}
  - ball: {into: cup, length: 8}
  - ball: {into: cup}
  - heavy: {length: 5}
  - egg: {into: cup, length: 5}
  - ball: {into: cup}
  - heavy: {into: cup, length: 5}
  - egg: {into: cup, length: 6}
  - ball: {into: cup, length: 8}
