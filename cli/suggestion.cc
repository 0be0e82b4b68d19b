#include "cli/suggestion.h"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"

namespace sluice::cli {
namespace {

std::string_view WithoutDashes(std::string_view word) {
  return word.substr(std::min(word.find_first_not_of('-'), word.size()));
}

// Counts the letters to insert, remove, replace or swap with a neighbor. The
// cell [i][j] holds that count for the first i letters of `a` and j of `b`.
size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector cells(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      size_t& cell = cells[i][j];
      cell = i + j;
      if (i == 0 || j == 0) continue;
      cell = std::min({cells[i - 1][j] + 1, cells[i][j - 1] + 1,
                       cells[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cell = std::min(cell, cells[i - 2][j - 2] + 1);
    }
  }
  return cells.back().back();
}

}  // namespace

std::string Suggestion(std::string_view typed,
                       std::span<const std::string_view> choices) {
  constexpr size_t kMostEdits = 2;
  constexpr size_t kShortestAbbreviation = 3;
  std::string word(WithoutDashes(typed));
  absl::AsciiStrToLower(&word);
  std::string best;
  // Two edits would turn a short word into an unrelated one.
  size_t least = std::min(kMostEdits, word.size() / 3) + 1;
  for (const std::string_view choice : choices) {
    const std::string_view name = WithoutDashes(choice);
    if (word.size() > name.size() + kMostEdits) continue;
    size_t distance = EditDistance(word, name);
    if (word.size() >= kShortestAbbreviation && name.starts_with(word))
      distance = std::min<size_t>(distance, 1);
    if (distance < least) {
      least = distance;
      best = choice;
    }
  }
  return best.empty() ? "" : absl::StrCat("; did you mean '", best, "'?");
}

}  // namespace sluice::cli
