"""All that a worker process needs. It does not import the language, which would take a third as long again."""
