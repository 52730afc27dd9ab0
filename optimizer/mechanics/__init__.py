"""Physics with no code factors.

A section: `laws` and `shape` describe it, and `section` finds its strains through the compiled `kernel`. `elastic`
gives its uncracked properties, and `section_history` its states from bonding to failure.

A beam: `beam` solves it under loads, and `traffic` under the `vehicles`. `actions` gathers a scenario's load effects.
`secondary` gives the moments from restrained prestress, and `response` the curve of load against deflection.
"""
