"""A new beam, slab or tie whose only bars are FRP."""
