"""The answer at a glance: page one of the report, the screen, and the workbook's Summary.

It never asks which kind of member it has. Each of its lists is ranked, and ends in a count of what is left out.
"""
