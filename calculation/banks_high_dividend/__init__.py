"""The TOPIX Banks High Dividend guidebook."""
