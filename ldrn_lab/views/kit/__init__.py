"""What pictures are made with: a canvas, styles, grids, the network's diagram, and words."""
