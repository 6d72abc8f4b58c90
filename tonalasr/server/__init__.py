"""Recognition over HTTP. `client` and `packets` need no extra; the rest needs the extra `server`."""
