# Waiting with the sphere in hand, until the cart is below.
version: 2
kind: carry
title: Catch the Cart
world: canyon
teach: yes
track:
  - ball: {length: 6}
  - ball: {into: cart, length: 6}
  - ball: {into: cart, length: 6}
  - ball: {into: cart}
  - heavy: {length: 4}
  - heavy: {into: cart, length: 5.5}
  - ball: {into: cart, length: 8}
  - egg: {length: 5}
  - egg: {into: cart, length: 6}
  - ball: {length: 4}
  - ball: {into: cart, length: 5.5}
  - heavy: {length: 5}
  - egg: {into: cart}
