"""Load factors and combinations, with one module for each standard.

Each gives `combinations` for a code, and the rules by which a scenario may change its factors.
"""
