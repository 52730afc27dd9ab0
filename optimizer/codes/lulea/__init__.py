"""The Luleå guideline (Täljsten, Blanksvärd and Sas, 2011) as Persson and Stigsson (2011) apply it."""
