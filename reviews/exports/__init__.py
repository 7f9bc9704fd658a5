"""Writing figures out: CSV, XLSX, PDF and HTML tables. No models; any app after `core` may use it."""
