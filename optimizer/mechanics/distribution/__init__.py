"""How a deck shares its traffic among its girders. A deck that a rule does not cover raises a ValueError."""
