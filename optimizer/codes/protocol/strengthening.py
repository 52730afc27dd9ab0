"""What a code for strengthening beams and slabs gives, beyond what every code does."""

TOKEN_PRESTRESS = 0.01
"""Below this share of its strength, a strip's prestress counts as none."""
BOND_ALONE = 0.05
"""The share that bond alone releases. A strip with less needs no anchorage for it, and earns nothing by one."""
