"""The code `aci-440.2r-17`, put together from the parts in `common`."""
