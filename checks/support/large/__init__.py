"""Large files through a proxy, for checks/large-files and for benchmarks/run."""
