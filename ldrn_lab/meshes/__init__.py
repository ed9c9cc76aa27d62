"""Networks with no layers, and codes that stream over them. This goes beyond the paper."""
