// SLUICE_CODE(constant, number, name, clause, summary). Numbers 400 to 499.
// clang-format off
// clang-format on
