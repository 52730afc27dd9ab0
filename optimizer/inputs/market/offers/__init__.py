"""Quotes and bids as they are received: in any layout, and in seven languages."""
