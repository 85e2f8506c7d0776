"""What the stock's pages and its API share."""
