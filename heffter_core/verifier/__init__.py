"""Checking arrays against the definitions. The verifier knows no construction."""
