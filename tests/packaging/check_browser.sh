#!/bin/bash
# usage: check_browser.sh PROGRAM
# Compares the browser example's surfaces with djpeg's pictures.
set -euo pipefail
trap 'echo "${0##*/}: line $LINENO failed" >&2' ERR
browser=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# At 5/8, 501 x 403 pixels become 314 x 252.
width=314 height=252
for process in -baseline -progressive; do
  ppmpat -camo -randomseed=1 501 403 | cjpeg "$process" >"$work/photo.jpg"

  "$browser" rgba 300 200 <"$work/photo.jpg" >"$work/rgba" 2>"$work/log"
  djpeg -scale 5/8 "$work/photo.jpg" >"$work/rgb.ppm"
  pgmmake 1 "$width" "$height" | pamstack -quiet "$work/rgb.ppm" - |
    tail -c $((width * height * 4)) | cmp - "$work/rgba"
  (($(grep -c painted "$work/log") >= 4))
  grep -q "to $((height - 1))$" "$work/log"

  "$browser" yuv 300 200 <"$work/photo.jpg" >"$work/yuv" 2>"$work/log"
  djpeg -scale 5/8 -grayscale "$work/photo.jpg" | tail -c $((width * height)) |
    cmp --bytes=$((width * height)) - "$work/yuv"
  (($(grep -c surface "$work/log") == 3 && $(grep -c painted "$work/log") >= 4))
done

if "$browser" rgba 1 1 <<<GIF89a 2>"$work/log"; then false; fi
grep -q GIF "$work/log"
