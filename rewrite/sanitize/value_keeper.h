// Gathers the copyright, dates and panorama that the caller wants kept.

#ifndef REWRITE_SANITIZE_VALUE_KEEPER_H_
#define REWRITE_SANITIZE_VALUE_KEEPER_H_

#include <optional>
#include <string_view>

#include "rewrite/metadata/annotations.h"
#include "rewrite/metadata/checked_text.h"
#include "rewrite/metadata/panorama.h"
#include "rewrite/metadata/xmp_writer.h"
#include "rewrite/sanitize/plan.h"
#include "sluice/content.h"
#include "sluice/events.h"

namespace sluice::rewrite {

// Of each value the first usable one counts, and XMP's only if there is no
// other.
class ValueKeeper {
 public:
  explicit ValueKeeper(ContentSet wanted) : wanted_(wanted) {}

  void Read(const Field& field);
  void ReadXmp(std::string_view packet);

  // Call this at the header. What comes later is too late to be written.
  void Close(const Geometry& geometry);

  // These need Close. The annotations refer to the keeper.
  Annotations annotations() const;
  void WriteXmp(XmpWriter& xmp) const {
    if (panorama_) panorama_->Write(xmp);
  }
  ContentSet kept() const;

 private:
  struct Texts {
    CheckedText copyright;
    CheckedText date_taken;
    CheckedText date_changed;
  };

  ContentSet wanted_;
  Texts texts_;
  Texts from_xmp_;
  // SPIFF gives the day, and then the time.
  CheckedText spiff_day_;
  std::optional<Panorama> panorama_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_VALUE_KEEPER_H_
