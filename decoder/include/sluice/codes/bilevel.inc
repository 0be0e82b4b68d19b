// SLUICE_CODE(constant, number, name, clause, summary). Numbers 500 to 599.
// clang-format off
// clang-format on
