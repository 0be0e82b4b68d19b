// SLUICE_CODE(constant, number, name, clause, summary). Numbers 600 to 699.
// clang-format off
// clang-format on
