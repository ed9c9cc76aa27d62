"""Where networks come from: examples, graphs and files."""
