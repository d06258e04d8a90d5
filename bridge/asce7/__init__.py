"""The formulas and constants of ASCE 7, which know nothing of the model."""
