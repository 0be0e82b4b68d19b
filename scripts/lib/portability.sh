# shellcheck shell=bash
# Compares another CPU's decoding with this one's. Source it after common.sh, and work in $root.

digest_sources=(decoder tests/portability/digest.cc tests/support/files.cc)

# unpack_seeds FOLDER: fills it with a whole file for each input in corpus/.
unpack_seeds() {
  bazel build --show_result=0 //tests/portability:all
  mkdir -p "$1"
  bazel-bin/tests/portability/unpack_seeds corpus "$1"
}

# compare_digests TARGET FOLDER RUNNER...: decodes the files in FOLDER here and on TARGET.
compare_digests() {
  local target=$1 files=$2 cache=.cache/cross/$1
  shift 2
  scripts/lib/cross_build.py "$target" "$cache/digest" "${digest_sources[@]}"
  bazel-bin/tests/portability/digest "$files" >"$cache/expected.txt"
  "$@" "$cache/digest" "$files" >"$cache/actual.txt"
  diff --unified=0 "$cache/expected.txt" "$cache/actual.txt"
  echo "$target equals $(uname -m) in $(wc -l <"$cache/actual.txt") decodes" \
    "of $(find "$files" -type f | wc -l) files"
}
