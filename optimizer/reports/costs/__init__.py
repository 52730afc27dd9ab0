"""Rates, bills, sensitivity and quotes, as every report with a price shows them."""
