// SLUICE_CODE(constant, number, name, clause, summary). Numbers 500 to 599.
// clang-format off
SLUICE_CODE(kFaxBadCode, 500, "fax-bad-code", "T.4 4", "the fax data holds bits that are no code word")
SLUICE_CODE(kFaxRowLength, 501, "fax-row-length", "T.4 4.1.1", "the runs of a fax row do not add up to the width")
SLUICE_CODE(kFaxMissingRows, 502, "fax-missing-rows", "T.84 F.2.1", "the fax page ends before the declared height")
SLUICE_CODE(kFaxExtraRows, 503, "fax-extra-rows", "T.84 F.2.1", "the fax page goes on past the declared height")
SLUICE_CODE(kFaxMissingEol, 504, "fax-missing-eol", "T.4 4.1.2", "no EOL comes before the first fax row")
SLUICE_CODE(kFaxRepeatedEol, 505, "fax-repeated-eol", "T.4 4.1.2", "there is more than one EOL before a fax row")
SLUICE_CODE(kFaxNoReferenceRow, 506, "fax-no-reference-row", "T.4 4.2.1", "the first MR row is coded two-dimensionally")
SLUICE_CODE(kFaxMissingEofb, 507, "fax-missing-eofb", "T.6 2.4.1", "no EOFB follows the last MMR row")
SLUICE_CODE(kJbigBadHeader, 520, "jbig-bad-header", "T.82 6.2", "a field of the JBIG header is out of range")
SLUICE_CODE(kJbigUnsupported, 521, "jbig-unsupported", "", "the JBIG data is not one whole bi-level picture")
SLUICE_CODE(kJbigSizeMismatch, 522, "jbig-size-mismatch", "T.84 F.2.1", "the JBIG data is not of the declared size")
SLUICE_CODE(kJbigBadMarker, 523, "jbig-bad-marker", "T.82 6.2", "a JBIG marker is unknown or out of place")
SLUICE_CODE(kJbigAborted, 524, "jbig-aborted", "", "the writer gave up on the JBIG data with an ABORT marker")
SLUICE_CODE(kJbigBadTemplateMove, 525, "jbig-bad-template-move", "T.82 6.2.6", "an ATMOVE segment is out of range or out of order")
SLUICE_CODE(kJbigBadNewLength, 526, "jbig-bad-new-length", "T.82 6.2.6", "a NEWLEN segment is not allowed or out of range")
// clang-format on
