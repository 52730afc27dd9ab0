"""Our best estimate of what a test reaches. Never for design."""
