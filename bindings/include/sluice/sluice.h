/* The C API of Sluice, for C99 and later (docs/c-api.md).
 *
 * Every struct starts with `struct_size`, so that later releases can add
 * members at its end. Zero a struct that you pass in, and set that member to
 * its sizeof: zero is the default of every other member. Later releases may add
 * values to every list of constants.
 *
 * A null or out-of-range argument, or a call out of order, gives SLUICE_MISUSE.
 * A handle serves one thread at a time; separate handles share nothing. */

#ifndef SLUICE_SLUICE_H_
#define SLUICE_SLUICE_H_

#include "sluice/c/common.h"
#include "sluice/c/decoder.h"
#include "sluice/c/events.h"
#include "sluice/c/image_info.h"
#include "sluice/c/reader.h"
#include "sluice/c/request.h"
#include "sluice/c/sanitizer.h"

#endif /* SLUICE_SLUICE_H_ */
