"""Finite fields and linear algebra, on plain integer arrays."""
