"""Reading and writing: text, edge lists, graph files, and our own JSON documents."""
