"""The numbers in the lessons' prose, each computed and then looked for in the notebook's own words.

What the cells print is pinned by their stored outputs instead.
"""
