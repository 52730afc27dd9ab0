"""NBR 6118:2014 with the FRP rules of ACI 440.1R and 440.4R, as Barbosa (2020) joins them."""
