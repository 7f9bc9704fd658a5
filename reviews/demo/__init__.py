"""A made-up market to try the product on."""
