"""Series that are sums of delayed series, and the two ways to run them."""
