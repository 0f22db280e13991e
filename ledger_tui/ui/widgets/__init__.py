"""The parts that screens and forms are made of."""
