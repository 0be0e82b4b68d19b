#!/bin/bash
# usage: check_example.sh PROGRAM PHOTO
# Plays a multipart stream with a cut frame, and compares the rest with djpeg's.
set -euo pipefail
program=$1 photo=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

djpeg -scale 1/2 "$photo" | cjpeg -progressive >"$work/small.jpg"
head -c "$(($(wc -c <"$photo") / 2))" "$photo" >"$work/cut.jpg"
for frame in "$photo" "$work/cut.jpg" "$work/small.jpg" "$photo"; do
  printf -- '--frame\r\nContent-Type: image/jpeg\r\n\r\n'
  cat "$frame"
  printf '\r\n'
done | "$program" >"$work/played.ppm" 2>"$work/messages"

for frame in "$photo" "$work/small.jpg" "$photo"; do
  djpeg -pnm "$frame"
done | cmp - "$work/played.ppm"
[[ $(<"$work/messages") == "frame 1 is damaged, and is dropped" ]]
