"""One reader for each format that defines its own layout."""
