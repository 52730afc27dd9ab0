"""What a buyer reads: the catalog, the price of a schedule, the specification and the request for quotation."""
