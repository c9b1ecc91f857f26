"""How work runs: compiled kernels, threads or a cluster, progress and interruption."""
