"""What turns the package into a course: exercises, working copies, labs and the exported site."""
