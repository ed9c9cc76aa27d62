"""The course as a static site, and the lecture as slides."""
