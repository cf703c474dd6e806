#!/bin/sh
# SPDX-License-Identifier: MIT
# Shows the moves until the cube is solved, then runs a command: when-solved.sh notify-send Solved

smartcubectl monitor --until-solved && "$@"
