"""Where units lie: their outlines, which of them touch, and how animals cross between them."""
