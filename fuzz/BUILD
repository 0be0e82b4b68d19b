load(":defs.bzl", "sluice_all_fuzz_targets", "sluice_fuzz_target")

# JPEG files and their entropy decoders.

# Metadata.

# SPIFF.

# TIFF.

# Bi-level codecs.

# Sanitizing and converting.

# The public interfaces.

# Keep this last.
sluice_all_fuzz_targets()
