// Every code, for a file that has defined SLUICE_CODE.
#include "sluice/codes/bilevel.inc"
#include "sluice/codes/general.inc"
#include "sluice/codes/jpeg.inc"
#include "sluice/codes/metadata.inc"
#include "sluice/codes/rewrite.inc"
#include "sluice/codes/spiff.inc"
#include "sluice/codes/tiff.inc"
