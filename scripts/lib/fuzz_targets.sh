# shellcheck shell=bash
# What each fuzz target starts from. Work in the project's root.

# An input may take this long and be this large.
# shellcheck disable=SC2034  # Those who source this use them.
readonly fuzz_timeout_seconds=10 fuzz_max_bytes=8192

# list_fuzz_targets SANITIZER
list_fuzz_targets() {
  local source
  for source in fuzz/targets/*.cc; do
    # The system's libjpeg-turbo is not instrumented.
    [[ $source/$1 =~ /(drop_in|libjpeg).cc/msan$ ]] || basename "$source" .cc
  done
}

# list_seeds TARGET: its own inputs, and those of the targets whose files it reads too.
list_seeds() {
  printf '%s\n' "corpus/$1"/*
  case $1 in
    c_api | sanitize) printf '%s\n' corpus/{jfif,spiff,tiff}/* ;;
    drop_in | libjpeg) printf '%s\n' corpus/jfif/* ;;
  esac
}

# copy_seeds TARGET FOLDER
copy_seeds() {
  mkdir -p "$2"
  list_seeds "$1" | tar --create --files-from=- --transform='s|/|-|g' | tar --extract --directory="$2"
}

# print_dictionary TARGET
print_dictionary() {
  local names=("$1")
  case $1 in
    arithmetic | huffman | lossless) names=(coded_data) ;;
    c_api | sanitize) names=(jfif metadata spiff tiff) ;;
    drop_in | libjpeg) names=(jfif) ;;
    spiff | tiff) names+=(jfif) ;;
  esac
  (cd fuzz/dictionaries && cat "${names[@]/%/.dict}")
}
