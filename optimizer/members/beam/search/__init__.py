"""The exact search for the cheapest strengthening of a beam, and Optuna's trials over it.

`deficiencies` finds where the bare member falls short. `flexure` and `shear` find each product's remedies for one
deficiency, and `combining` joins them into whole designs. `exact` runs those steps.

Rolls, kits and shifts are shared by all parts of a job, so a remedy has no cost by itself. It has a take-off: a row of
quantities that adds to those of other remedies, and that `costing.tariff` prices. A `bound` is the cost to beat.
"""
