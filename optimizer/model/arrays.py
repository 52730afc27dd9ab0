"""Names for numbers that may be one value or a column of candidates."""

from typing import TypeAlias

import numpy as np

Array: TypeAlias = np.ndarray
Num: TypeAlias = np.ndarray | float
