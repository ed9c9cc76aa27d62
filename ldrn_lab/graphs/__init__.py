"""Wired graphs and radio links, turned into networks."""
