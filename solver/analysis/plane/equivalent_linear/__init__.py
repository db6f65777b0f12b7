"""Shaking in the frequency domain, with soil whose modulus and damping are iterated to suit its strain."""
