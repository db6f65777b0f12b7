"""Plane models: their blocks, their loads, and what is read from them."""
