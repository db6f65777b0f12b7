"""The numerics of sampling, sensitivity and fitting. They need scipy, so they are imported only when they are used."""
