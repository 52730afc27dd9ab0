"""Results as Excel, HTML and JSON. Computes no engineering."""
