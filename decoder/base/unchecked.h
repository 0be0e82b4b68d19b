// Brackets for the few files that do their own pointer arithmetic. Each of them
// is listed in docs/unchecked-code.md.

#ifndef DECODER_BASE_UNCHECKED_H_
#define DECODER_BASE_UNCHECKED_H_

#if defined(__clang__) && __clang_major__ >= 17
#define SLUICE_UNCHECKED_BEGIN _Pragma("clang unsafe_buffer_usage begin")
#define SLUICE_UNCHECKED_END _Pragma("clang unsafe_buffer_usage end")
#else
#define SLUICE_UNCHECKED_BEGIN
#define SLUICE_UNCHECKED_END
#endif

// Guards a precondition of unchecked code, in release builds too. Only a bug in
// Sluice can break it: input is refused with a status long before.
#define SLUICE_CHECK(condition)                              \
  do {                                                       \
    if (__builtin_expect(!(condition), 0)) __builtin_trap(); \
  } while (false)

#endif  // DECODER_BASE_UNCHECKED_H_
