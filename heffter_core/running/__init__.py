"""Running plugins' code in other processes, where a hang or a crash costs one task.

Start with `pool`. `cluster` puts such pools on Dask, and `ledger` keeps what was verified.
"""
