#!/bin/sh
if [ "$1" = --help ]; then
  echo "Usage: greet.sh [NAME]"
  echo "Greets NAME, or else the world."
  exit
fi

# greeting: begin
name=${1:-world}
printf 'Hello, %s!\n' "$name"
# greeting: end
