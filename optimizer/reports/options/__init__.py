"""The reports of an option study, and of a budget's programme for a stock of bridges."""
