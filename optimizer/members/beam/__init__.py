"""An existing beam, slab or girder that is strengthened with bonded or NSM FRP."""
