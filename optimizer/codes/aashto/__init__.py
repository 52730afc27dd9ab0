"""The code `aashto-lrfr`: AASHTO LRFD for the bare member, and ACI 440.2R from `common` for the FRP."""
