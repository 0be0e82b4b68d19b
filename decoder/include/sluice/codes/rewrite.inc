// SLUICE_CODE(constant, number, name, clause, summary). Numbers 600 to 699.
// clang-format off
SLUICE_CODE(kActiveContent, 600, "active-content", "", "the output holds the signature of active content")
SLUICE_CODE(kNeedsPng, 601, "needs-png", "", "a JPEG file for browsers cannot hold this picture without loss")
SLUICE_CODE(kCannotConvert, 602, "cannot-convert", "", "the target format cannot hold this picture without loss")
SLUICE_CODE(kProfileDropped, 603, "profile-dropped", "", "the colour profile is unusable for the output, and is left out")
SLUICE_CODE(kCoefficientsClamped, 604, "coefficients-clamped", "T.81 F.1.2", "coefficients too large for Huffman coding are clamped")
SLUICE_CODE(kOutputPadded, 605, "output-padded", "", "the picture ends above the height already written, and is padded")
SLUICE_CODE(kNotCarriedOver, 606, "not-carried-over", "", "the target format has no place for some metadata")
SLUICE_CODE(kStreamedForMemory, 607, "streamed-for-memory", "", "the picture is too large to hold, and is written with standard tables")
SLUICE_CODE(kGainMapDropped, 608, "gain-map-dropped", "", "the HDR gain map is left out, so the picture is shown in standard range")
SLUICE_CODE(kOrientationDropped, 609, "orientation-dropped", "", "the orientation is left out, so the picture is shown as stored, not upright")
SLUICE_CODE(kNonconformingOutput, 610, "nonconforming-output", "", "to keep the picture whole, the output breaks a rule of its format")
SLUICE_CODE(kEdgeTrimmed, 611, "edge-trimmed", "", "a partial block at the edge is cut off, so that the rest turns without loss")
SLUICE_CODE(kAlphaDropped, 612, "alpha-dropped", "", "a JPEG file cannot hold alpha, so the picture is laid on white")
// clang-format on
