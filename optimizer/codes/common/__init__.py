"""The parts from which codes are put together. No code imports another: what two of them share is here."""
