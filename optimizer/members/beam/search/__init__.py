"""The exact search for the cheapest strengthening of a beam, and Optuna's trials over it."""
