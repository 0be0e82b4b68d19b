#!/bin/bash
# Compiles each C++ source and header on its own, from the project's root: all of
# them, or those under the paths given.
#
# The joined build (bazel/defs.bzl) lets a source lean on the includes and the
# file-local names of the sources before it. Such a source fails to parse alone,
# so no code is generated here, which is what makes the check cheap.
set -euo pipefail

# Whether FILE needs a compilation of its own.
needs_check() {
  local source=${1%.h}.cc
  # Highway includes the -inl.h files inside a namespace, once for each CPU target.
  [[ -f $1 && $1 != *-inl.h ]] || return 1
  # A header is proved by its source, if that includes it before anything else.
  [[ $1 != *.h || ! -f $source || $(grep -m 1 '^#include' "$source") != "#include \"$1\"" ]]
}

flags=(-std=c++20 -fsyntax-only -Wall -Wextra -Werror -I.)
for folder in */include; do flags+=("-I$folder"); done

git ls-files --cached --others --exclude-standard -- "$@" | grep -E '\.(cc|h)$' |
  while read -r file; do
    language=c++
    [[ $file != *.h ]] || language=c++-header
    if needs_check "$file"; then echo "-x$language $file"; fi
  done | xargs --max-lines=1 --max-procs="$(nproc)" clang++-19 "${flags[@]}"
