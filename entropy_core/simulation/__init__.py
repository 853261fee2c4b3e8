"""From a known truth to samples, errors, and which errors differ."""
