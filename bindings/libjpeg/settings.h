// What the environment says, since a program that calls libjpeg cannot.

#ifndef BINDINGS_LIBJPEG_SETTINGS_H_
#define BINDINGS_LIBJPEG_SETTINGS_H_

#include "bindings/libjpeg/messages.h"
#include "sluice/options.h"

namespace sluice::libjpeg {

struct Settings {
  Limits limits = {};
  // Only what browsers show is opened.
  bool web_only = false;
  // Each picture is announced on standard error.
  bool verbose = false;
};

// Fails on a value that it cannot read, so that a typing error lifts no limit.
Step ReadSettings(Info& info, Settings& settings);

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_SETTINGS_H_
