/* The version must be the system's, or the loader passes this library over. */
LIBJPEG_6.2 {
  global:
    jpeg_*;
  local:
    *;
};
