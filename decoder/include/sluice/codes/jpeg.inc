// SLUICE_CODE(constant, number, name, clause, summary). Numbers 100 to 199.
// clang-format off
// clang-format on
