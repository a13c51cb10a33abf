# Rolling, and steering to stars that are easy to reach.
version: 2
kind: drive
title: Take the Wheel
world: meadow
teach: yes
track:
  - pins
  - star: {side: -0.7}
  - star: {side: 0.7}
  - star: {side: -0.7, turn: 20}
  - star: {side: 0.7, turn: 20}
  - pins
  - star: {side: 0.8, turn: -25}
  - star: {side: -0.8, turn: -25}
  - star: {side: 0.8}
  - pins: {side: 0.2, rise: -1}
  - star: {side: -0.8, turn: 15}
  - star: {side: 0.8, turn: 15}
