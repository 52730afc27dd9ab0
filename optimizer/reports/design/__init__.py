"""The parts and the checks of a design, as every report shows them."""
