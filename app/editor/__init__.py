"""`rcm fmt` and `rcm lsp`."""
