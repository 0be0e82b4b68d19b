#!/bin/bash
# usage: check_examples.sh FOLDER PHOTO
# Runs the example programs in FOLDER, and compares their output with djpeg's.
set -euo pipefail
trap 'echo "${0##*/}: line $LINENO failed for $folder" >&2' ERR
folder=$1 photo=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

djpeg -pnm "$photo" >"$work/expected.ppm"
"$folder/decode_to_ppm" <"$photo" | cmp - "$work/expected.ppm"
djpeg -pnm -scale 1/4 "$photo" >"$work/small.ppm"
"$folder/shrink" <"$photo" | cmp - "$work/small.ppm"

size=$(head -n 2 "$work/expected.ppm" | tail -n 1)
"$folder/probe" <"$photo" | grep -q "^${size/ / x }, orientation 1,"

wrjpgcom -comment secret "$photo" >"$work/upload.jpg"
"$folder/sanitize" <"$work/upload.jpg" >"$work/clean.jpg" 2>"$work/report"
grep -q "removed comment" "$work/report"
[[ -z $(rdjpgcom "$work/clean.jpg") ]]
djpeg -pnm "$work/clean.jpg" | cmp - "$work/expected.ppm"

for program in decode_to_ppm shrink probe sanitize; do
  status=0
  "$folder/$program" <<<GIF89a 2>"$work/message" || status=$?
  ((status == 1))
  grep -q GIF "$work/message"
done
