// SLUICE_CODE(constant, number, name, clause, summary). Numbers 200 to 299.
// clang-format off
// clang-format on
