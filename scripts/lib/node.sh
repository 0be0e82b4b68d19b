# shellcheck shell=bash
# Node.js for the WebAssembly package. Source it after common.sh.

npm_package=${root:?}/bindings/wasm

require_node() {
  # Debian 12's own Node.js is too old.
  node --eval 'process.getBuiltinModule("node:fs")' 2>/dev/null && return
  echo "${0##*/}: install Node.js 20.19 or later, with npm" >&2
  exit 2
}

# Installs the linters and the browser driver, unless they are up to date.
install_node_tools() {
  require_node
  local stamp=$npm_package/node_modules/installed-lock.json
  cmp --silent "$npm_package/package-lock.json" "$stamp" && return
  (cd "$npm_package" && npm ci --ignore-scripts) >&2
  cp "$npm_package/package-lock.json" "$stamp"
}
