"""A slow, plain, scalar checker of strengthened beams under ACI 440.2R-17 and fib Bulletin 90.

It was written from the codes' rules and the manual, with no look at the product's own checks, and imports nothing
from the package. All is in N, mm and MPa. Sagging is positive, and depths run from the top face.
"""
