# shellcheck shell=bash
# What scripts/install and scripts/package share. Source it from the project's root.

version=$(sed -n 's/.*kVersion = "\(.*\)";/\1/p' decoder/include/sluice/version.h)
soname=libsluice.so.0
drop_in=libsluice-jpeg.so.62

# usage: install_package_files PREFIX LIBDIR
# Writes the pkg-config and CMake files. They find everything by relative paths,
# so the installed tree can be moved.
install_package_files() {
  local libdir=$1/$2 up file
  up=$(realpath --canonicalize-missing --no-symlinks "--relative-to=$libdir" "$1")
  for file in pkgconfig/sluice.pc cmake/sluice/sluice-config{,-version}.cmake; do
    sed -e "s|@VERSION@|$version|" -e "s|@SONAME@|$soname|" -e "s|@UP@|$up|" \
      "packaging/${file##*/}.in" | install -D -m 644 /dev/stdin "$libdir/$file"
  done
}

# usage: install_shared_libraries PREFIX
install_shared_libraries() {
  install -D -m 644 "bazel-bin/bindings/libjpeg/$drop_in" "$1/lib/$drop_in"
  ln -sf "$drop_in" "$1/lib/${drop_in%.*}"
  install -D -m 644 "bazel-bin/bindings/c/$soname" "$1/lib/libsluice.so.$version"
  ln -sf "libsluice.so.$version" "$1/lib/$soname"
  ln -sf "$soname" "$1/lib/libsluice.so"
}
