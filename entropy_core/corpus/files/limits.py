"""How much is read before a refusal. docs/formats.md states the same figures."""

MB = 2**20

UPLOAD_BYTES = 200 * MB  # also the limit for the few formats that must be held whole
UNPACKED_UPLOAD_BYTES = 1024 * MB
UNPACKED_FILE_BYTES = 100 * 1024 * MB
# Text packs about 3 to 1 and annotation about 20 to 1. Small files may pack as they like.
PACKING_RATIO = 200
PACKING_RATIO_FROM_BYTES = 64 * MB
ARCHIVE_MEMBERS = 200_000
ARCHIVE_DEPTH = 3
TYPES = 10_000_000
TOKENS = 2**53  # counts are exact as floats up to here
ORDERED_TOKENS = 50_000_000  # at 4 bytes each; beyond this, documents keep only their counts
LINE_CHARACTERS = 4_000_000
NGRAM = 10


def in_words(size: int) -> str:
    return f"{size / (1024 * MB):.3g} GB" if size >= 1024 * MB else f"{size / MB:.0f} MB"
