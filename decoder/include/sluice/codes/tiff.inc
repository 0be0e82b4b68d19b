// SLUICE_CODE(constant, number, name, clause, summary). Numbers 300 to 399.
// clang-format off
// clang-format on
