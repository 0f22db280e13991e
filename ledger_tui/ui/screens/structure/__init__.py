"""The structure screen: the zero-sum sets, the circles that Query chose, and the drawing."""
