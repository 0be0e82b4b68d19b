# shellcheck shell=bash
# What the scripts share. Source it; it leaves the working directory alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# Reports a mistake in the arguments, with the calling script's `usage`.
usage_error() {
  echo "${0##*/}: $1" >&2
  usage >&2
  exit 2
}

# Installs what is missing of the named groups of scripts/packages.txt.
# Standard input and output are left to the caller's pipeline.
install_packages() {
  local group package installed missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "Not a Debian system: install the equivalents of scripts/packages.txt yourself." >&2
    return
  fi
  installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n')
  while read -r group package _; do
    if [[ -n $package && " $* " == *" $group "* ]]; then
      grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    fi
  done <"$root/scripts/packages.txt"
  ((${#missing[@]})) || return 0

  echo "Installing ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq </dev/null >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends "${missing[@]}" </dev/null >&2
}
