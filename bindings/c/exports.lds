/* The shared library exports the C API and nothing else. */
SLUICE_0 {
  global:
    sluice_*;
  local:
    *;
};
