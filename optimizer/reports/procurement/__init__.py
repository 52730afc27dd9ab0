"""What a buyer reads: the catalog, a priced schedule, the requests for quotes and for bids, and the levelled bids."""
