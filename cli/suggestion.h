// Finds the word that the user probably meant.

#ifndef CLI_SUGGESTION_H_
#define CLI_SUGGESTION_H_

#include <span>
#include <string>
#include <string_view>

namespace sluice::cli {

// Returns "; did you mean 'info'?", or nothing if no choice is near `typed`.
std::string Suggestion(std::string_view typed,
                       std::span<const std::string_view> choices);

}  // namespace sluice::cli

#endif  // CLI_SUGGESTION_H_
