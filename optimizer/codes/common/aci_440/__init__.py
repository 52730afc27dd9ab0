"""ACI 440.2R-17's rules for bonded and NSM FRP."""
