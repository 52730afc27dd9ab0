"""Files as people write them, turned into the model. All validation is here."""
