"""Names for the numpy arrays that the engine passes around."""

import numpy as np
from numpy.typing import NDArray

WORD = 2**64
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
