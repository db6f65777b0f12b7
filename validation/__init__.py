"""Runs every validation program, and writes docs/validation.md and the model error that reports show."""
