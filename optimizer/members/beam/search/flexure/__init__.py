"""The search of one product for flexure: its layouts, its ends and their clamps."""
