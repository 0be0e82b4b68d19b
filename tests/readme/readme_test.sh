#!/bin/bash
# Runs the README's library example, linked with each of the two libraries.
set -euo pipefail

expect() {
  [[ $2 == *"$1"* ]] || { echo "expected \"$1\", got \"$2\"" >&2 && exit 1; }
}

sample=corpus/sample.jpg
for example in tests/readme/example tests/readme/example_web; do
  expect "240 rows" "$("$example" <"$sample")"
  expect "240 rows, damaged" "$(head -c 4000 "$sample" | "$example")"
  expect "byte 0: " "$("$example" 2>&1 </dev/null || true)"
done

# SOI and the header of an arithmetic frame.
arithmetic='\xFF\xD8\xFF\xC9\x00\x0B\x08\x00\x08\x00\x08\x01\x01\x11\x00'
expect "cut short" "$(printf %b "$arithmetic" | tests/readme/example 2>&1 || true)"
expect "leaves out arithmetic" "$(printf %b "$arithmetic" | tests/readme/example_web 2>&1 || true)"
