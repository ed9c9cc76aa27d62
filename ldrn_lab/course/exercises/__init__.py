"""The exercises: the tools that ask a student's answer questions, and a checker for each exercise."""
